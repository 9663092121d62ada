{% if plan.subgroups %}
<section title="Subgroup analyses">
  <p>For each subgroup, one model will hold the arm, the subgroup, their interaction and the method's covariates. It will
    give the effect within each level, and a joint test of the interaction. Participants with no level will be left out.</p>
  <table>
    <tr><td>Subgroup</td><td>Levels</td><td>Outcomes</td><td>Methods</td></tr>
    {% for name in plan.subgroups %}
    {% for methods, found in say.by_methods(say.where(subgroup=name)) %}
    <tr>
      <td>{{ say.subgroup(found[0]) }} [{{ found[0].by }}]</td>
      <td>{{ found[0].levels | join("; ") }}</td>
      <td>{{ say.outcomes_of(found) | capitalised }}</td>
      <td>{{ methods | join("; ") or "Described only" }}</td>
    </tr>
    {% endfor %}
    {% endfor %}
  </table>
</section>
{% endif %}
