{% if plan.interpretations %}
<section title="Interpretations">
  <p>Where the SAP is silent or unclear, the plan reads it as follows.</p>
  {% for one in plan.interpretations %}<li>{% if one.section %}{{ one.section }}: {% endif %}{{ one.text }}</li>{% endfor %}
</section>
{% endif %}

{% if plan.deviations %}
<section title="Declared departures">
  {% for one in plan.deviations %}<li>{{ one.section }}: {{ one.reason }}</li>{% endfor %}
</section>
{% endif %}

<section title="Amendments">
  {% if plan.amendments %}{{ insert(say.amendments()) }}{% else %}<p>The plan records no amendments.</p>{% endif %}
</section>

<section title="Approval">
  <table>
    <tr><td>Role</td><td>Name</td><td>Signature</td><td>Date</td></tr>
    {% for role in ("Trial statistician", "Senior statistician", "Chief investigator") %}
    <tr><td>{{ role }}<br/>&#160;</td>{% for _ in range(3) %}<td>{{ "_" * 24 }}</td>{% endfor %}</tr>
    {% endfor %}
  </table>
</section>

<section title="Table shells">
  <p>The report will hold the tables and figures that follow, with numbers in place of the placeholders.</p>
</section>
