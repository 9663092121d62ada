{% macro fallbacks(route, uses) %}
  {% for attempt in route.attempts[1:] %}
    If {{ "that fit fails" if loop.first else "that also fails" }}, the analysis will use {{ say.model(attempt, uses) }}
    {{- level(attempt, route.first) }}.
  {% endfor %}
{% endmacro %}

{% macro percent(attempt) %}{{ (100 * attempt.options.confidence) | number }}%{% endmacro %}

{% macro level(attempt, planned) -%}
  {% if attempt.options.confidence != planned.options.confidence %}, with a {{ percent(attempt) }} interval{% endif %}
{%- endmacro %}

{% set methods = say.methods() %}
{% if methods %}
<section title="Statistical methods">
  <p>Each model will use the participants who have values for all of its variables, and the results will say how many
    they were. Intervals and p-values are two-sided unless stated otherwise, and are not adjusted for multiplicity.</p>
  <p>A fit has failed if it does not converge, if a fitted risk reaches the bound of its range, or if the treatment
    effect has no finite estimate. Only a change of method that is set out below will then be made, and the report will
    say so. If there is none, the effect will be reported as not estimable.</p>

{% for one in methods %}
  {% set method, first = one.method, one.method.first %}
  {% set model, statistic = say.model(first, one.uses), say.statistic(one.statistic) %}
  <h2>{{ say.method(method) | capitalised }}</h2>
  <p>
    {% if first.options.trend is defined and first.options.trend %}
      The trend will be estimated and tested by {{ model }}.
    {% elif one.statistic.scale == "test" %}
      The arms will be compared by {{ model }}.
    {% elif one.uses[0].form == "economic" %}
      The incremental cost and effect, and from them the cost-effectiveness ratio and net benefit, will be estimated by
      {{ model }}.
      {% for part in ("cost", "effect") if first.options["adjust_" ~ part] %}
        The {{ part }} will be adjusted for {{ say.variables(first.options["adjust_" ~ part]) }}.
      {% endfor %}
    {% elif statistic in model %}
      The analysis will give the {{ model.removeprefix("the ") }}.
    {% else %}
      {{ "Each arm's" if one.statistic.per_arm else "The" }} {{ statistic }} will be
      {{ "found from" if one.statistic.scale == "count" or "estimate" in model else "estimated by" }} {{ model }}.
    {% endif %}
    {% if one.statistic.scale not in ("test", "count") %}
      Estimates will have {{ percent(first) }} {{ "credible" if say.is_bayesian(first) else "confidence" }} intervals.
    {% endif %}
    {% for side in ("below", "above") if say.is_bayesian(first) and first.options[side] %}
      The report will give the posterior probability that the {{ statistic }} is {{ side }}
      {{ "each of" if first.options[side] | length > 1 }} {{ first.options[side] | map("number") | listed }}.
    {% endfor %}
    {{ fallbacks(method.planned, one.uses) }}
    {% set outcomes = one.uses | map(attribute="outcome") | unique | list %}
    This method is used for {{ say.outcomes_of(one.uses) if outcomes | length <= 4 else outcomes | length ~ " outcomes" }}.
  </p>
  {% for route in method.switches %}
  <p>{{ "If" if loop.first else "Failing that, if" }} {{ say.condition(route.when, plan.methods[method.name].switch[loop.index0].when_label) }}, the analysis will instead use
    {{ say.model(route.first, one.uses) }}{{ level(route.first, first) }}. {{ fallbacks(route, one.uses) }}</p>
  {% endfor %}
  {% if method.non_inferiority %}
  <p>Non-inferiority will be concluded if the whole {{ percent(first) }} interval of the {{ say.statistic(one.judged) }}
    lies {{ "below" if method.non_inferiority.better == "lower" else "above" }} the margin of
    {{ method.non_inferiority.margin | number }}.</p>
  {% endif %}
{% endfor %}
</section>
{% endif %}
