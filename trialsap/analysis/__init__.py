"""Outcome × method × subgroup × sensitivity change, to results."""
