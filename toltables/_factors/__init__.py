"""Factors and sample sizes: a module or two for each family."""
