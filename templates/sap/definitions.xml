{% from "phrases.xml" import formula %}
{% if plan.derived or plan.rules or plan.lookups or plan.checks %}
<section title="Definitions">
{% if plan.derived %}
  <p>These variables will be derived from the data. Where a definition has several conditions, the first that is true
    decides. A result that rests on a missing value is missing, unless the definition says otherwise. Each example is
    tested whenever the plan runs.</p>
  {% for name, items in plan.data.families.items() %}
  <li>[{{ name }}] stands for [{{ items | join(", ") }}].</li>
  {% endfor %}
  {% for name, spec in plan.derived.items() %}
  <h2>{{ say.variable(name) }} [{{ name }}]</h2>
  {{ formula(spec) }}
  {% endfor %}
{% endif %}

{% for name, spec in plan.rules.items() %}
  <h2>Rule: {{ (spec.label or name | from_name) | in_sentence }} [{{ name }}({{ spec.parameters | join(", ") }})]</h2>
  {{ formula(spec) }}
{% endfor %}

{% if plan.lookups %}
  <h2>Values that are looked up</h2>
  <table>
    <tr><td>Lookup</td><td>Values</td></tr>
    {% for name, lookup in plan.lookups.items() %}
    <tr>
      <td>{{ lookup.label }}<br/>[{{ name }}]</td>
      <td>
        {% if lookup["values"] %}{{ say.value(lookup["values"]) }}.
        {% else %}[{{ lookup.value }}] by [{{ lookup["keys"] | join(", ") }}], from the table [{{ lookup.table }}].{% endif %}
        {% if lookup.otherwise %}Otherwise {{ say.value(lookup.otherwise) }}.{% endif %}
      </td>
    </tr>
    {% endfor %}
  </table>
{% endif %}

{% if plan.checks %}
  <h2>Checks of the data</h2>
  {% for name, check in plan.checks.items() %}
  <li>{{ check.label or name | from_name }} [{{ check.require | trim }}]
    {%- if check.where %}, where {{ say.condition(check.where) }}{% endif %}.
    A failure {{ "stops the analysis" if check.severity == "error" else "is noted in the report" }}.</li>
  {% endfor %}
{% endif %}
</section>
{% endif %}
