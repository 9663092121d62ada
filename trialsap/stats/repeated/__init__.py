"""Linear models for repeated measurements, whose residuals are correlated within a participant."""
