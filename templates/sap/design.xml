{% set arms = say.levels(plan.data.arm) %}
{% set treated = arms | reject("eq", plan.data.control) | list %}
<section title="Design">
  <p>This document is written from the plan that runs the analysis, whose checksum is on the title page. Text in square
    brackets is the plan's own wording, which is what runs.</p>
  <p>{{ plan.trial.name }} has {{ {2: "two", 3: "three", 4: "four"}.get(arms | length, arms | length) }} arms.
    {{ treated | listed }} will {{ "each" if treated | length > 1 }} be compared with the control arm,
    {{ plan.data.control }}. Random steps, such as imputation and resampling, start from the seed {{ plan.trial.seed }}.</p>

{% if plan.design and plan.design.calculations %}
  <h2>Sample size</h2>
  <p>The figures below are calculated from the assumptions in the notes.</p>
  {{ insert(say.design_tables("sizes")) }}
  {% for name, calculation in plan.design.calculations.items() if calculation.reestimate %}
  <p>The calculation “{{ calculation.label or name | from_name }}” will be repeated, without regard to arm, with the overall
    {{ "standard deviation" if calculation.means else "risk" }} of {{ say.variables([calculation.reestimate.variable]) }}
    in the population “{{ say.population(calculation.reestimate.population or plan.default_population) }}”.</p>
  {% endfor %}
{% endif %}

{% if plan.design and plan.design.monitoring %}
  {% set monitoring = plan.design.monitoring %}
  <h2>Interim monitoring</h2>
  <p>{% if monitoring.outcome %}
    At each look, the p-value for {{ say.outcomes_of(say.outcomes | selectattr("outcome", "eq", monitoring.outcome)) }}
    {%- if monitoring.arm %}, in {{ monitoring.arm }}{% endif %}
    {%- if monitoring.time is not none %}, at time {{ monitoring.time | number }}{% endif %}
    {%- if monitoring.method %} [method {{ monitoring.method }}]{% endif %} will be judged against the threshold below.
    {% if monitoring.better %}A {{ monitoring.better }} estimate is better.{% endif %}
    {% else %}The thresholds of the looks are below.{% endif %}</p>
  {{ insert(say.design_tables("boundaries")) }}
{% endif %}

{% if plan.design and plan.design.cutoff %}
  {% set cutoff = plan.design.cutoff %}
  <h2>Data cut-off</h2>
  <p>An analysis at a cut-off date will leave out participants who entered after it [{{ cutoff.entry }}], and will treat
    any later date as missing.</p>
  {% for names, date in cutoff.events.items() %}
  <li>[{{ names }}] will be false where [{{ date }}] is after the cut-off.</li>
  {% endfor %}
  {% for names, date in cutoff.dated.items() %}
  <li>[{{ names }}] will be hidden where [{{ date }}] is after the cut-off.</li>
  {% endfor %}
  {% if cutoff.censor %}<li>Follow-up will be censored at the cut-off [{{ cutoff.censor | join(", ") }}].</li>{% endif %}
{% endif %}
</section>
