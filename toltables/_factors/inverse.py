"""The inverse questions: the confidence, or the coverage, that a given factor achieves."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from .._base.arguments import HIGHEST_LEVEL, LOWEST_LEVEL, Number, finite_number, level, refusal, sample, side_count
from .._base.errors import InputError
from .._numerics.distributions import ROOT_HALF, LogS
from .._numerics.search import narrow
from .normal import factor
from .tails import Width, needed_width

# Taken off k first, in units of max(1, |k|), so that the level found is never too high.
_MARGIN = 2e-11
_LARGEST_K = 1e100
_RESOLVED = 1e-18  # probabilities are accurate down to here, and are rounded down to 0 below
_LOWEST_SCORE, _HIGHEST_SCORE = -3.7191, 8.25  # coverages from 0.0001 to the last double below 1


def factor_argument(k: object, sides: int) -> float:
    value = finite_number(k, "k")
    if abs(value) > _LARGEST_K or (sides == 2 and value <= 0):
        raise refusal("k", "above 0 and at most 1e100" if sides == 2 else "from -1e100 to 1e100", k)
    return value


def _hit_and_miss(width: Width, df: float, k: float) -> tuple[float, float]:
    """The probabilities of covering and of missing; the smaller keeps its digits."""
    if width.sides == 2 and k <= 0:
        return 0.0, 1.0
    if k < 0:
        miss, hit = _hit_and_miss(Width(-width.z, width.root_n**2, 1), df, -k)
        return hit, miss
    if df == math.inf or k == 0:
        if width.root_n == math.inf or (width.sides == 2 and k <= width.z):
            return (1.0, 0.0) if k >= width.z else (0.0, 1.0)
        u = width.score_and_slope(k)[0]
        return width.share(u, miss=False), width.share(u, miss=True)
    miss = width.tail(LogS(df), k, True, _RESOLVED)[0]
    if miss <= 0.5:
        return 1 - miss, miss
    hit = width.tail(LogS(df), k, False, _RESOLVED)[0]
    return hit, 1 - hit


def _float_below(value: Fraction) -> float:
    nearest = float(value)
    return nearest if Fraction(repr(nearest)) <= value else math.nextafter(nearest, 0)


def _round_trip(found: float, k: float, factor_at: Callable[[Fraction], float]) -> float:
    """The round level just above `found`, if its own factor shows that k achieves it.

    So the factor for 95% gives back 0.95, and not a hair less that would print as 94.99%.
    """
    rounded = Fraction(math.ceil(Fraction(repr(found)) * 10**9), 10**9)
    is_near = rounded * 10**4 % 1 == 0 or rounded - Fraction(found) < 1e-10
    achieved = is_near and LOWEST_LEVEL <= rounded <= HIGHEST_LEVEL and factor_at(rounded) <= k
    return float(rounded) if achieved else found


def achieved_confidence(method: str, sides: int, n: float, df: float, coverage: Fraction, k: float) -> float:
    """A lower bound on the confidence of k, for arguments that have been checked."""
    hit, miss = _hit_and_miss(needed_width(method, sides, n, coverage), df, k - _MARGIN * max(1, abs(k)))
    if n == df == math.inf:
        return hit
    # The shares are for the quadrature, which matters where the confidence hardly moves with k.
    if miss < hit:
        return _float_below(1 - Fraction(miss * (1 + 1e-13) + _RESOLVED))
    return hit * (1 - 1e-13) if hit > _RESOLVED else 0.0


def k_confidence(n: Number, k: Number, *, coverage: Number, sides: int = 2, df: Number | None = None) -> float:
    """The confidence with which the factor k covers `coverage`, rounded down.

    >>> round(k_confidence(10, 2.262, coverage=0.95), 6)
    0.598057
    """
    sides, (size, freedom), share = side_count(sides), sample(n, df), level(coverage, "coverage")
    value = factor_argument(k, sides)

    def factor_at(confidence: Fraction) -> float:
        return factor("exact", sides, size, freedom, share, confidence).value

    # With the mean known, and σ known or beside the point, the factor for any confidence covers for certain.
    is_certain = size == math.inf and (freedom == math.inf or (sides == 1 and 2 * share == 1))
    if is_certain and factor_at(Fraction("0.95")) <= value:
        return 1.0
    return _round_trip(achieved_confidence("exact", sides, size, freedom, share, value), value, factor_at)


def _level_at(score: float) -> Fraction:
    tail = Fraction(math.erfc(abs(score) * ROOT_HALF) / 2)
    return tail if score < 0 else 1 - tail


def k_coverage(n: Number, k: Number, *, confidence: Number, sides: int = 2, df: Number | None = None) -> float:
    """The share of the population that the factor k covers with this `confidence`, rounded down.

    >>> round(k_coverage(10, 3.0, confidence=0.95), 4)
    0.9162
    """
    sides, (size, freedom), wanted = side_count(sides), sample(n, df), level(confidence, "confidence")
    value = factor_argument(k, sides)
    safe_k = value - _MARGIN * max(1, abs(value))

    def shortfall(score: float) -> float:
        hit, miss = _hit_and_miss(needed_width("exact", sides, size, _level_at(score)), freedom, safe_k)
        return math.log(max(miss, _RESOLVED) / max(hit, _RESOLVED) * (wanted / (1 - wanted)))

    if shortfall(_LOWEST_SCORE) > 0:
        raise InputError(f"k = {value:g} covers less than 0.0001 at this confidence, which is out of range")
    score = _HIGHEST_SCORE
    if shortfall(score) > 0:
        score = narrow(shortfall, _LOWEST_SCORE, score, 1e-12)[0]
    return _round_trip(
        _float_below(_level_at(score)), value, lambda share: factor("exact", sides, size, freedom, share, wanted).value
    )
