"""The one description of each table, read by generating, verifying, packing and printing alike."""

from __future__ import annotations

from toltables import InputError

from .families.hanson_koopmans import tables as hanson_koopmans
from .families.normal import tables as normal
from .families.wilks import tables as wilks
from .table import Table

TABLES = {table.name: table for table in (*normal.TABLES, *wilks.TABLES, *hanson_koopmans.TABLES)}

# The fits that the runtime interpolates with, by sides. They are stored like tables but never printed.
INTERPOLANTS = {2: "two-sided-interpolant", 1: "one-sided-interpolant"}


def find_table(name: str) -> Table:
    """The table of this name."""
    if name not in TABLES:
        raise InputError(f"there is no table {name!r}; the tables are {', '.join(TABLES)}")
    return TABLES[name]
