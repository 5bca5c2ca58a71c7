"""The ways in which a family can check a stored cell, and what several of its checks share."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from mpmath import mp

from ..table import Row, Table

CellCheck = Callable[[Table, Row], float]  # the cell's error, in its route's measure; or it raises CellFault

SAMPLE = 12  # cells of each table
_WORKING_DIGITS = 42


class CellFault(Exception):
    """A cell is wrong in a way that no error measures."""


class Route(NamedTuple):
    """One check in the record, which the cells of many tables can take."""

    name: str
    method: str  # where {extent} says which cells were taken
    measure: str
    limit: float | None
    sample: int | None = None  # cells of each table; None for all
    full_takes_all: bool = False
    suits: Callable[[Row], bool] | None = None


SCIPY = Route("every cell against SciPy", "Double precision, by other formulas.", "relative error", 1e-11)
SECOND_ROUTE = Route(
    "30 digits by a second route",
    "{extent}, by a quadrature that the generator does not use.",
    "error in the last digit",
    0.501,
    SAMPLE,
    full_takes_all=True,
)


def root_error(miss_at: Callable[[float], float], k: float, miss: float) -> float:
    """How far k is from the root, by one secant step."""
    here, above = miss_at(k), miss_at(k * (1 + 1e-6))
    return abs((miss - here) / (above - here)) * 1e-6 if above != here else math.inf


def last_digit_error(true_factor: Callable[[Table, Row, Any], Any], table: Table, row: Row) -> float:
    """How far `k_digits` is from the true factor, in units of its last digit. `true_factor` may start from it."""
    with mp.workdps(_WORKING_DIGITS):
        k = mp.mpf(row["k_digits"])
        return float(abs(true_factor(table, row, k) - k) * mp.mpf(10) ** (29 - Decimal(row["k_digits"]).adjusted()))
