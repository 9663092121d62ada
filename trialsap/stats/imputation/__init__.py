"""Proper multiple imputation of arrays: chained equations, and a multivariate normal model."""
