"""Computes, stores, packs, verifies and prints the tables.

It has no public Python interface: use it through the `toltables` command.
"""
