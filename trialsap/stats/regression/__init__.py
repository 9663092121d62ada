"""Regression estimators. Each takes a design matrix of full rank, with columns of about unit size."""
