{% macro comparison(analysis) -%}
  {{ analysis.setting.treated | listed }} with {{ analysis.control }} [{{ analysis.arm }}]
{%- endmacro %}

{# A definition or a rule: a line for each case, and its examples. #}
{% macro formula(spec) %}
  <code>
  {% if spec.expr is not none %}
    {{ spec.expr }}
  {% elif spec.cases %}
    {% for condition, value in spec.cases.items() %}
      {{ "otherwise" if condition == "else" else "if " ~ condition }}: {{ value }}<br/>
    {% endfor %}
  {% else %}
    {% for level, condition in spec.levels.items() %}if {{ condition }}: "{{ level }}"<br/>{% endfor %}
  {% endif %}
  </code>
  <small>
  {% for example in spec.examples %}
    Example: {{ say.value(example.given) or "no data" }} gives {{ say.value(example.expect) }}.<br/>
  {% endfor %}
  </small>
{% endmacro %}
