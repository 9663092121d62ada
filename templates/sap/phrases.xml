{% macro comparison(analysis) -%}
  {{ analysis.setting.treated | listed }} with {{ analysis.control }} [{{ analysis.arm }}]
{%- endmacro %}

{# A definition or a rule, a line for each case and each example. #}
{% macro formula(spec) %}
  {% if spec.expr is not none %}
    {{ spec.expr }}
  {% elif spec.cases %}
    {% for condition, value in spec.cases.items() %}
      {% if condition == "else" %}Otherwise: {{ value }}{% else %}If {{ condition }}: {{ value }}{% endif %}<br/>
    {% endfor %}
  {% else %}
    {% for label, condition in spec.levels.items() %}“{{ label }}”, if {{ condition }}<br/>{% endfor %}
  {% endif %}
  {% for example in spec.examples %}
    <br/>Example: {{ say.value(example.given) or "no data" }} gives {{ say.value(example.expect) }}.
  {% endfor %}
{% endmacro %}
