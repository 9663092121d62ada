{% if plan.subgroups %}
<section title="Subgroup analyses">
  <p>Each analysis will give the effect within each level of the subgroup, and a joint test of the interaction. For a
    regression these come from one model of the arm, the subgroup, their interaction and the method's covariates.
    Participants with no level will be left out.</p>
  <table>
    <tr><td>Subgroup</td><td>Levels</td><td>Outcomes</td><td>Methods</td></tr>
    {% for name in plan.subgroups %}
    {% for methods, found in say.by_methods(say.where(subgroup=name)) %}
    <tr>
      <td>{{ say.subgroup(found[0]) }} [{{ found[0].by }}]
        {{ say.others(plan.subgroups[name], "by", "outcomes", "methods", "shared_control") }}</td>
      <td>{{ found[0].levels | join("; ") }}
        {%- if plan.subgroups[name].shared_control %}; each against the whole control arm{% endif %}</td>
      <td>{{ say.outcomes_of(found) | capitalised }}</td>
      <td>{{ methods | join("; ") | capitalised or "Described only" }}</td>
    </tr>
    {% endfor %}
    {% endfor %}
  </table>
</section>
{% endif %}
