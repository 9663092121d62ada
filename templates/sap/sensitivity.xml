{% from "phrases.xml" import comparison, formula %}
{% if plan.sensitivity %}
<section title="Sensitivity analyses and missing data">
  <p>Each of these repeats an analysis with the changes stated, and is otherwise the same.
    {% if plan.sensitivity.values() | selectattr("redefine") | list %}Where a variable is redefined, everything that rests
    on it is derived again, and its own name in the new definition stands for its original value.{% endif %}</p>
{% for name, entry in plan.sensitivity.items() %}
  {% set found = say.where(name) %}
  <h2>{{ say.sensitivity(name) }}</h2>
  <p>
    The {{ "analyses" if found | length > 1 else "analysis" }} of
    {{ say.outcomes_of(found) if found | length <= 4 else "the " ~ found | length ~ " outcomes below" }} will be repeated
    {%- if entry.population %} in the population “{{ say.population(entry.population) }}”{% endif %}
    {%- if entry.arm or entry.control %}, comparing {{ comparison(found[0]) }}{% endif %}.
    {% if entry.otherwise == "complete_cases" %}
      Values will be imputed only if {{ say.condition(entry.when, entry.when_label) }}; otherwise the complete cases will be
      analysed.
    {% elif entry.when %}This will be done only if {{ say.condition(entry.when, entry.when_label) }}.{% endif %}
    {% if entry.methods is not none %}
      {% set methods = say.methods_of(found) %}
      {% if methods %}The {{ "methods" if methods | length > 1 else "method" }} will be
      {{ methods | listed }}.{% else %}There will be no comparison, only a description.{% endif %}
    {% endif %}
    {% if entry.adjust %}
      Regressions will be adjusted for {{ say.variables(entry.adjust) }}, in place of their own covariates
      {{- ", and for an outcome's baseline covariate" if found | selectattr("spec.baseline") | list }}.
    {% elif entry.adjust is not none %}
      Regressions will be unadjusted.
    {% endif %}
    {% if entry.reuse_selection %}
      Covariates will not be selected again, but taken from
      {{ "the main analysis" if entry.reuse_selection == "main" else "“" ~ say.sensitivity(entry.reuse_selection) ~ "”" }}.
    {% endif %}
    {% if entry.subgroups %}
      The subgroup analyses by
      {{ say.variables(say.analyses | selectattr("name", "eq", name) | map(attribute="by") | select) }}
      will be repeated too.
    {% endif %}
    {{ say.others(entry, "outcomes", "subgroups", "population", "methods", "adjust", "arm", "control", "redefine", "impute",
                  "tipping_point", "reuse_selection", "when", "otherwise") }}
  </p>
  {% if found | length > 4 %}<small>Outcomes: {{ say.outcomes_of(found) }}.</small>{% endif %}
  {% for variable, spec in entry.redefine.items() %}
  <p>{{ say.variable(variable) }} [{{ variable }}] will be redefined as:</p>
  {{ formula(spec) }}
  {% endfor %}
  {% if entry.impute %}
  <p>{{ say.imputation(entry.impute) }}
    {{ say.others(entry.impute, "method", "variables", "predictors", "m", "by_arm", "models", "where", "delta") }}</p>
  {% endif %}
  {% if entry.tipping_point %}
  {% set grid = entry.tipping_point %}
  <p>To find where the conclusion changes, the analysis will be run over a grid of assumptions about the missing values
    {%- if grid.variable %} of {{ say.variables([grid.variable]) }}{% endif %}:</p>
  {% for arm, values in grid.axes.items() %}
  <li>In {{ arm }}, {{ "imputed values shifted by" if grid.delta else "the proportion counted as events set to" }}
    {{ values | map("number") | listed }}.</li>
  {% endfor %}
  {% endif %}
{% endfor %}
</section>
{% endif %}
