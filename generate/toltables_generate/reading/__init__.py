"""Reads users' workbooks. It needs the "excel" extra, and nothing of the "generate" extra."""
