"""Reads columns of numbers from files as people save them, and never drops a value in silence."""
