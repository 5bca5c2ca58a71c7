"""Reaches the stored cells and their checks."""

from toltables_generate.catalogue import family_of


def cell_error(route, table, row):
    return family_of(table).checks(table)[route](table, row)
