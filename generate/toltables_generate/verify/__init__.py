"""Checks the stored tables by routes that owe nothing to the one that made them."""
