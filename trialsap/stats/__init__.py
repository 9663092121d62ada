"""Estimators: arrays in, estimates out. Nothing here knows of plans, trials or tables."""
