"""Each stored cell again, in SciPy's double precision. Every function returns a relative error."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from scipy import integrate, special, stats

from toltables._for_generator import reaches

from ..families.normal import double_precision
from ..table import Row, Table


def _root_error(miss_at: Callable[[float], float], k: float, miss: float) -> float:
    """How far k is from the root, by one secant step."""
    here, above = miss_at(k), miss_at(k * (1 + 1e-6))
    return abs((miss - here) / (above - here)) * 1e-6 if above != here else math.inf


def normal_error(method: str, sides: int, n: float, df: float, coverage: float, confidence: float, k: float) -> float:
    outside, miss = 1 - coverage, 1 - confidence
    if sides == 1 and n < math.inf:
        # Older SciPys solve `special.nctdtrit` to only 8 digits, and raise stray flags on the way to this one.
        with np.errstate(divide="ignore", invalid="ignore"):
            true = stats.nct.ppf(confidence, df, special.ndtri(coverage) * math.sqrt(n)) / math.sqrt(n)
    elif n == math.inf:
        true = -special.ndtri(outside / sides)
    elif method == "wald-wolfowitz":
        true = double_precision.half_width(np.array(n**-0.5), outside) / double_precision.s_quantile(df, miss)
    elif df == math.inf:
        true = double_precision.half_width(np.array(-special.ndtri(miss / 2) / math.sqrt(n)), outside)
    else:
        return _root_error(lambda at: double_precision.miss_probability(method, 2, n, df, outside, at), k, miss)
    return float(abs(k - true) / max(abs(true), 1))


def _hanson_koopmans_error(row: Row) -> float:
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

    return _root_error(miss_at, row["k"], 1 - row["confidence"])


def _wilks_error(table: Table, row: Row) -> float:
    """The error of the achieved confidence; infinite if the whole number is not the right one.

    Doubles cannot decide a tie, so the runtime's exact comparison must agree as well.
    """
    n, blocks, coverage, confidence = (row["n"], row["sides"] * row["order"], row["coverage"], row["confidence"])
    if not 0 <= blocks <= n <= 10**9:
        return math.inf

    def achieved(size: int, left_out: int) -> float:
        return float(special.betaincc(size - left_out + 1, left_out, coverage)) if left_out <= size else 0.0

    def holds(size: int, left_out: int) -> bool:
        return reaches(size, left_out, Fraction(repr(coverage)), Fraction(repr(confidence)))

    beyond = (n - 1, blocks) if table.kind == "wilks-size" else (n, blocks + row["sides"])
    if achieved(*beyond) > confidence + 1e-12 or holds(*beyond):
        return math.inf
    if blocks == 0:
        return 0.0 if row["achieved_confidence"] is None else math.inf
    if achieved(n, blocks) < confidence - 1e-12 or not holds(n, blocks):
        return math.inf
    return abs(float(row["achieved_confidence"] or 0) / achieved(n, blocks) - 1)


def cell_error(table: Table, row: Row) -> float:
    if table.kind == "normal":
        return normal_error(
            table.method, table.sides or 2, row["n"], row["df"], row["coverage"], row["confidence"], row["k"]
        )
    return _hanson_koopmans_error(row) if table.kind == "hanson-koopmans" else _wilks_error(table, row)


def confidence_bounds(n: float, df: float, coverage: float, k: float, steps: int = 4000) -> tuple[float, float]:
    """Wald and Wolfowitz's inequalities 6.2 and 6.3, which rest only on monotonicity and on no quadrature."""
    u = np.linspace(0, 7, steps + 1)
    r = double_precision.half_width(u / math.sqrt(n), 1 - coverage)
    given_mean = special.gammaincc(df / 2, df / 2 * (r / k) ** 2)
    shares = -np.diff(np.append(special.ndtr(-u), 0))
    return 2 * float(shares[:-1] @ given_mean[1:]), 2 * float(shares @ given_mean)
