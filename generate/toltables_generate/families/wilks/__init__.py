"""Wilks's distribution-free sample sizes and orders."""
