"""Distributions, quadrature and searches, which know of no table."""
