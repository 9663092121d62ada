"""Help with writing a plan: a first draft, the JSON Schema, and the methods sections of the SAP."""
