"""trialsap runs a Statistical Analysis Plan written in YAML."""
