{% macro fallbacks(route) %}
  {% for attempt in route.attempts[1:] %}
    If {{ "that fit fails" if loop.first else "that also fails" }}, the analysis will use {{ say.model(attempt) }}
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
  <h2>{{ say.method(method) }}</h2>
  <p>
    {% if one.statistic.scale == "test" %}
      The arms will be compared by {{ say.model(first) }}.
    {% else %}
      {{ "Each arm's" if one.statistic.per_arm else "The" }} {{ say.statistic(one.statistic) }} will be
      {{ "found from" if one.statistic.scale == "count" else "estimated by" }} {{ say.model(first) }}.
      {% if one.statistic.scale != "count" %}
        It will be given with a {{ percent(first) }} {{ "credible" if say.is_bayesian(first) else "confidence" }} interval.
      {% endif %}
    {% endif %}
    {% for side in ("below", "above") if say.is_bayesian(first) and first.options[side] %}
      The report will give the posterior probability that the {{ say.statistic(one.statistic) }} is {{ side }}
      {{ "each of" if first.options[side] | length > 1 }} {{ first.options[side] | map("number") | listed }}.
    {% endfor %}
    {{ fallbacks(method.planned) }}
  </p>
  {% for route in method.switches %}
  <p>{{ "If" if loop.first else "Failing that, if" }} {{ say.condition(route.when) }}, the analysis will instead use
    {{ say.model(route.first) }}{{ level(route.first, first) }}. {{ fallbacks(route) }}</p>
  {% endfor %}
  {% if method.non_inferiority %}
  <p>Non-inferiority will be concluded if the whole {{ percent(first) }} interval of the {{ say.statistic(one.judged) }}
    lies {{ "below" if method.non_inferiority.better == "lower" else "above" }} the margin of
    {{ method.non_inferiority.margin | number }}.</p>
  {% endif %}
  {% set outcomes = one.uses | map(attribute="outcome") | unique | list %}
  <small>Used for {{ say.outcomes_of(one.uses) if outcomes | length <= 6 else outcomes | length ~ " outcomes" }}.</small>
{% endfor %}
</section>
{% endif %}
