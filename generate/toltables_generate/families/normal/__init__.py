"""Factors for limits of the form mean ± k·s."""
