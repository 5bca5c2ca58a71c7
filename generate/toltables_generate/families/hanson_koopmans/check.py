"""Checks that integrate over the ratio U(1)/U(j), where the computation integrates over U(j)."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from mpmath import mp
from scipy import integrate, special

from ...table import Row, Table
from ...verify.routes import SCIPY, SECOND_ROUTE, CellCheck, Route, last_digit_error, root_error

Real = Any  # an mpmath number


def _scipy_error(table: Table, row: Row) -> float:
    n, i, j, outside = row["n"], row["i"], row["j"], 1 - row["coverage"]
    if not 1 <= i < j <= n:
        return math.inf

    def miss_at(k: float) -> float:
        def integrand(v: float) -> float:
            density = v ** (i - 1) * (1 - v) ** (j - i - 1) / special.beta(i, j - i)
            return float(density * special.betaincc(j, n - j + 1, min(1, outside / v**k)))

        return float(
            integrate.quad(integrand, outside ** (1 / k), 1, epsabs=0, epsrel=1e-12, limit=200, full_output=1)[0]
        )

    return root_error(miss_at, row["k"], 1 - row["confidence"])


def _true_factor(table: Table, row: Row, k: Real) -> Real:
    n, j = int(row["n"]), row["j"]
    outside, miss = (1 - mp.mpf(repr(row[level])) for level in ("coverage", "confidence"))

    def miss_at(factor: Real) -> Real:
        def integrand(v: Real) -> Real:
            u = min(1, outside / v**factor)
            below = mp.fsum(math.comb(n, count) * u**count * (1 - u) ** (n - count) for count in range(j, n + 1))
            return (j - 1) * (1 - v) ** (j - 2) * (1 - below)

        low = outside ** (1 / factor)
        return mp.quad(integrand, [low, low + (1 - low) / 16, 1])

    here, nudge = miss_at(k), mp.mpf(10) ** -12
    with mp.workdps(22):  # the slope needs few digits
        change = miss_at(k + nudge) - here
    return k + (miss - here) * nudge / change if change else mp.inf


def checks(table: Table) -> Mapping[Route, CellCheck]:
    return {SCIPY: _scipy_error, SECOND_ROUTE: partial(last_digit_error, _true_factor)}
