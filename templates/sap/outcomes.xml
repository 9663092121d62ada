{% from "phrases.xml" import comparison %}
{% set usual = say.usual_condition() %}
{% macro definition(analysis) %}
  {% set spec = analysis.spec %}
  {% if analysis.form == "survival" %}
    Time to an event [{{ spec.time }}, {{ spec.event }}]
    {%- if spec.competing %}, with {{ say.variables([spec.competing]) }} as a competing event [{{ spec.competing }}]{% endif %}.
  {% elif analysis.form == "prioritised" %}
    Prioritised, in this order:
    {% for level in spec.hierarchy %}
      {% if level.time %}time to {{ say.variables([level.event]) }} (later is better) [{{ level.time }}, {{ level.event }}]
      {%- else %}{{ say.variables([level.variable]) }} ({{ level.better }} is better) [{{ level.variable }}]{% endif %}
      {{- "." if loop.last else ";" }}
    {% endfor %}
  {% elif analysis.form == "economic" %}
    Cost [{{ spec.cost }}] and effect [{{ spec.effect }}].
  {% elif analysis.form == "rate" %}
    Rate [{{ spec.variable }}], per unit of {{ say.variables([spec.exposure]) }} [{{ spec.exposure }}].
  {% else %}
    {{ analysis.form | capitalised }} [{{ spec.variable }}].
  {% endif %}
  {% if analysis.table %}Repeated{% if analysis.times %}: {{ say.times(analysis) }}{% endif %}.{% endif %}
  {% if spec.baseline %}Baseline covariate: {{ say.variables([spec.baseline]) }} [{{ spec.baseline }}].{% endif %}
  {% if analysis.population != plan.default_population %}Population: {{ say.population(analysis.population) }}.{% endif %}
  {% if spec.arm or spec.control %}Compares {{ comparison(analysis) }}.{% endif %}
  {% if spec.when and not (usual and spec.when == usual.spec.when) %}
    Withheld unless {{ say.condition(spec.when, spec.when_label) }}.
  {% elif usual and not spec.when %}
    Never withheld.
  {% endif %}
  {{ say.others(spec, "variable", "baseline", "exposure", "at", "time", "event", "competing", "hierarchy", "cost", "effect",
                "population", "methods", "arm", "control", "when", "estimand") }}
{% endmacro %}

{% if say.outcomes %}
<section title="Outcomes">
  <p>Each outcome will be summarised by arm, and analysed by the methods above it, which are set out under Statistical
    methods.
    {% if say.outcomes | selectattr("spec.baseline") | list %}A baseline covariate joins every regression of its outcome,
    unless the method says that it is unadjusted.{% endif %}
    {% if say.outcomes | selectattr("table") | list %}A repeated outcome is analysed at each time, except by a
    repeated-measures model.{% endif %}
    {% if usual %}Except where the table says otherwise, an outcome will be withheld unless
    {{ say.condition(usual.spec.when, usual.spec.when_label) }}.{% endif %}</p>
  <table>
    <tr><td>Outcome</td><td>Form</td></tr>
    {% for methods, found in say.by_methods(say.outcomes) %}
    <tr role="section"><td>{{ "By " ~ methods | listed if methods else "Described only" }}</td></tr>
    {% for analysis in found %}<tr><td>{{ say.outcome(analysis) }}</td><td>{{ definition(analysis) }}</td></tr>{% endfor %}
    {% endfor %}
  </table>
</section>
{% endif %}
