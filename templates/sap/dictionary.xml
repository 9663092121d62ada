{% macro rows(entries, prefix="") %}
  {% for name, entry in entries.items() %}
  <tr>
    <td>{{ say.variable(prefix ~ name) }} [{{ prefix ~ name }}]</td>
    <td>
      {{ {"boolean": "Yes or no", "integer": "Whole number", "datetime": "Date and time"}.get(entry.type, entry.type | capitalised) }}
      {%- if entry.levels %}: {{ say.levels(prefix ~ name) | join("; ") }}{% endif %}
      {%- if entry.range and entry.range[0] not in (none, "none") %}, from {{ entry.range[0] }}{% endif %}
      {%- if entry.range and entry.range[1] not in (none, "none") %}, up to {{ entry.range[1] }}{% endif %}.
      {% if entry.codes and entry.type != "boolean" %}Coded as {{ say.value(entry.codes) }}.{% endif %}
      {% if entry.missing %}Missing if {{ entry.missing | listed("or") }}.{% endif %}
      {% if entry.partial %}A partial date is taken as
      {{ "missing" if entry.partial == "missing" else "the " ~ entry.partial ~ " of its period" }}.{% endif %}
    </td>
  </tr>
  {% endfor %}
{% endmacro %}

<section title="Data">
  <p>The analysis reads these variables. A value that is not of its type, levels or range stops it.
    {% if plan.data.missing %}In every variable, {{ plan.data.missing | listed("or") }} means missing.{% endif %}
    {% if plan.data.timezone %}Clock times are those of {{ plan.data.timezone }}.{% endif %}</p>
  <table>
    <tr><td>Variable</td><td>Values</td></tr>
    {{ rows(plan.data.variables) }}
    {% for name, table in plan.data.tables.items() %}
    <tr role="section"><td>{{ table.label or name | from_name }}:
      {{ "several rows per participant" if table.linked else "not linked to participants" }}
      {%- if table.time %}, in order of [{{ table.time }}]{% endif %}
      {%- if table.times %}, at {{ table.times | map("number") | listed }}{% endif %}</td></tr>
    {{ rows(table.variables, name ~ ".") }}
    {% endfor %}
  </table>
</section>
