"""Both tables hold special cases of the normal tolerance factor."""

from __future__ import annotations

from fractions import Fraction

from mpmath import mp

from ...compute.estimate import Estimate, real, settle
from ...table import Point, Row, Table, levels
from ..normal.factor import normal_factor
from .tables import n_and_df, student_level


def _factor(point: Point, digits: int) -> Estimate:
    n, df = n_and_df(point)
    if "confidence" in point:
        return normal_factor("exact", int(point["sides"]), n, df, *levels(point), digits)
    # Student's t is the one-sided factor for the median, from a mean of one value.
    t = normal_factor("exact", 1, Fraction(1), df, Fraction(1, 2), student_level(point), digits)
    with mp.workdps(digits + 10):
        scale = mp.sqrt(1 + 1 / real(n))
        return Estimate(t.value * scale, (t.error + abs(t.value) * 4 * mp.eps) * scale)


def compute_row(table: Table, point: Point, digits: int) -> Row:
    k, text = settle(lambda wanted: _factor(point, wanted), digits, round_up=True)
    values = {**point, "df": n_and_df(point)[1], "k": k, "k_digits": text}
    return {column: kind(values[column]) for column, kind in table.columns.items()}
