"""The definitions in mpmath, and the running of them in parallel."""
