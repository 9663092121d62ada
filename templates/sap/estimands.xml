{% set stated = say.outcomes | selectattr("spec.estimand") | list %}
{% if stated %}
<section title="Estimands">
{% for analysis in stated %}
  <h2>{{ say.outcome(analysis) }}</h2>
  <table>
    <tr><td>Attribute</td><td>Description</td></tr>
    {% for heading, text in say.attributes(analysis) %}<tr><td>{{ heading }}</td><td>{{ text }}</td></tr>{% endfor %}
  </table>
  {% for name, event in analysis.spec.estimand.intercurrent_events.items() %}
  {% if loop.first %}<p>Intercurrent events will be handled as follows.</p>{% endif %}
  {% set by, notes = say.carried_out_by(analysis, event) %}
  <li>{{ name }} [{{ event.occurs | trim }}]: {{ event.strategy | replace("_", " ") }} strategy.
    {% if event.description %}{{ event.description | trim | sentence }}{% endif %}
    Carried out by: {{ by | in_sentence }}. {{ notes | join(" ") }}</li>
  {% endfor %}
{% endfor %}
</section>
{% endif %}
