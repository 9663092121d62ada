"""Results to a document of tables and figures. It formats numbers and computes none."""
