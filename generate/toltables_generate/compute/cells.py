"""From a point of a table's grid to its stored row."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from mpmath.libmp import NoConvergence

from toltables._base.basis_ranks import default_ranks
from toltables._base.errors import ConvergenceError

from ..families.hanson_koopmans.compute import hanson_koopmans_factor
from ..families.normal.factor import normal_factor
from ..families.wilks import compute as wilks
from ..table import Kind, Point, Row, Table, level_columns, levels
from .estimate import STORED_DIGITS, settle


def _normal_row(table: Table, point: Point, digits: int) -> Row:
    assert table.n_and_df
    n, df = table.n_and_df(point)
    compute = partial(normal_factor, table.method, table.sides or 2, n, df, *levels(point))
    k, text = settle(compute, digits, round_up=not table.is_approximation)
    row = {"n": float(n), "df": float(df), **level_columns(point), "k": k, "k_digits": text}
    return row | {axis: float(value) for axis, value in point.items() if axis not in row}


def _hanson_koopmans_row(table: Table, point: Point, digits: int) -> Row:
    n = int(point["n"])
    i, j = default_ranks(n, *levels(point))
    k, text = settle(partial(hanson_koopmans_factor, n, j, *levels(point)), digits, round_up=True)
    return {"n": float(n), "df": None, **level_columns(point), "k": k, "k_digits": text, "i": i, "j": j}


def _wilks_row(point: Point, order: int, n: int, achieved: float | None) -> Row:
    counts = {"sides": int(point["sides"]), "order": order, "n": n}
    return {**level_columns(point), **counts, "achieved_confidence": achieved}


def _wilks_size_row(table: Table, point: Point, digits: int) -> Row:
    order = int(point["order"])
    return _wilks_row(point, order, *wilks.sample_size(order * int(point["sides"]), *levels(point)))


def _wilks_order_row(table: Table, point: Point, digits: int) -> Row:
    n = int(point["n"])
    order, achieved = wilks.largest_order(n, int(point["sides"]), *levels(point))
    return _wilks_row(point, order, n, achieved)


_ROWS: dict[Kind, Callable[[Table, Point, int], Row]] = {
    "normal": _normal_row,
    "hanson-koopmans": _hanson_koopmans_row,
    "wilks-size": _wilks_size_row,
    "wilks-order": _wilks_order_row,
}


def compute_row(table: Table, point: Point, digits: int = STORED_DIGITS) -> Row:
    """One cell. If it does not converge, the error names it."""
    try:
        return _ROWS[table.kind](table, point, digits)
    except (ConvergenceError, NoConvergence) as error:
        raise ConvergenceError(f"cannot compute {table.describe(point)}: {error}") from None
