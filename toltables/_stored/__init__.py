"""Reads the packed tables and interpolants. A first lookup imports this layer, so keep its imports few."""
