"""Estimators for times to an event. Someone censored at a time is still at risk at that time."""
