"""What the Bayesian methods share: their options, the summary of their priors, and the rows of a posterior."""
