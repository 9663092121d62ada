"""Small Bayesian models: their priors, their samplers and the summaries of their draws."""
