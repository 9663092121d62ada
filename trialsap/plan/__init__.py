"""YAML to a validated plan, with the file and line of every problem."""
