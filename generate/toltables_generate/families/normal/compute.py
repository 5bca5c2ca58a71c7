"""From a point of a normal table's grid to its stored row."""

from __future__ import annotations

from functools import partial

from ...compute.estimate import settle
from ...table import Point, Row, Table, level_columns, levels
from .factor import normal_factor


def compute_row(table: Table, point: Point, digits: int) -> Row:
    assert table.n_and_df
    n, df = table.n_and_df(point)
    compute = partial(normal_factor, table.method, table.sides or 2, n, df, *levels(point))
    k, text = settle(compute, digits, round_up=not table.is_approximation)
    row = {"n": float(n), "df": float(df), **level_columns(point), "k": k, "k_digits": text}
    return row | {axis: float(value) for axis, value in point.items() if axis not in row}
