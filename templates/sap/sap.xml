{#- The methods sections of the SAP. `plan` is the plan, and `say` is trialsap.authoring.sap.prose.Prose.
    A <section title="..."> holds <p>, <h2>, <li>, <small>, <code> and <table>, whose first <tr> is its header. -#}
<sap>
{% include "design.xml" %}
{% include "populations.xml" %}
{% include "outcomes.xml" %}
{% include "estimands.xml" %}
{% include "methods.xml" %}
{% include "subgroups.xml" %}
{% include "sensitivity.xml" %}
{% include "definitions.xml" %}
{% include "dictionary.xml" %}
{% include "history.xml" %}
</sap>
