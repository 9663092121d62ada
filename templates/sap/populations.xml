<section title="Analysis populations">
{% if plan.populations | length > 1 %}
  <p>Unless stated otherwise, an analysis is of the population “{{ say.population(plan.default_population) }}”.</p>
{% endif %}
{% for name, population in plan.populations.items() %}
  <h2>{{ say.population(name) }}</h2>
  <p>This is everyone in {% if population.from_ %}the population “{{ say.population(population.from_) }}”
    {%- else %}the data{% endif %}
    {%- if population.where %} for whom {{ say.condition(population.where) }}{% endif %}.
    {% if population.where %}A participant for whom that is unknown is left out.{% endif %}
    {% if population.exclude %}Participants are excluded for
    {{ "these reasons, and kept in where a reason is" if population.exclude | length > 1
       else "this reason, and kept in where it is" }} unknown:{% endif %}
    {{ say.others(population, "from_", "where", "exclude") }}</p>
  {% for reason, condition in population.exclude.items() %}
  <li>{{ reason }}: {{ say.condition(condition) }}.</li>
  {% endfor %}
{% endfor %}
</section>
