"""Hanson-Koopmans factors, for log-concave distributions."""
