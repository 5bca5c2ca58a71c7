"""All 30 digits of a stored factor again, by a route that shares no code with the generator.

The generator integrates the density of s by Gauss-Legendre panels. This integrates the chi-square
distribution function over the mean, as the definitions are written, by the trapezoid rule.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from statistics import NormalDist
from typing import Any

from mpmath import mp

from ...table import Row, Size, Table

Real = Any  # an mpmath number
Pair = tuple[Real, Real]  # a probability, and its derivative in log k

_REACH = 13  # standard errors of the mean; the mass beyond is 1e-38


def _real(value: Size) -> Real:
    return mp.inf if value == math.inf else mp.mpf(Fraction(value).numerator) / Fraction(value).denominator


def _quantile(level: Real) -> Real:
    return mp.sqrt(2) * mp.erfinv(2 * level - 1)


@lru_cache(maxsize=20_000)
def _half_width(x: Real, coverage: Real) -> Real:
    normal, share, at = NormalDist(), float(coverage), float(x)
    start = max(normal.inv_cdf((1 + share) / 2), at + normal.inv_cdf(share))
    for _ in range(8):
        start -= (normal.cdf(at + start) - normal.cdf(at - start) - share) / (
            normal.pdf(at + start) + normal.pdf(at - start)
        )
    r, step = mp.mpf(start), mp.one
    while abs(step) > 1e-20:
        step = (mp.ncdf(x + r) - mp.ncdf(x - r) - coverage) / (mp.npdf(x + r) + mp.npdf(x - r))
        r -= step
    return r


def _s_below(df: Real) -> Callable[[Real], Pair]:
    """Pr(s < width/k), given width/k."""
    shape = df / 2
    log_gamma = mp.loggamma(shape + 1)

    def below(ratio: Real) -> Pair:
        x = shape * ratio * ratio
        exponent = shape * mp.log(x) - x - log_gamma
        if exponent < -105:
            return mp.mpf(ratio > 1), mp.zero
        lead = mp.exp(exponent)
        return lead * mp.hyp1f1(1, shape + 1, x, force_series=True, maxterms=10**6), -df * lead

    return below


def _trapezoid(integrand: Callable[[Real], Pair], low: int, high: int) -> Pair:
    """Halves the step until two sums share 26 decimals; a halving adds at least half as many again."""
    value = slope = before = mp.zero
    for level in range(11):
        count, step = (high - low) << level, mp.ldexp(1, -level)
        for index in range(1, count, 2) if level else range(count + 1):
            weight = 0.5 if index in (0, count) else 1
            term, change = integrand(low + index * step)
            value, slope = value + weight * term, slope + weight * change
        if level > 1 and abs(value * step - before) < 1e-26:
            break
        before = value * step
    return value * step, slope * step  # a sum that has not converged can only fail the check


@lru_cache(maxsize=20_000)
def _half_line(t: Real) -> tuple[Real, Real]:
    """A map onto the positive numbers, and its derivative: doubly exponential at 0, and linear far off."""
    pull = mp.exp(-t)
    grown = mp.exp(t - pull)
    return mp.log1p(grown), grown * (1 + pull) / (1 + grown)


def _miss_probability(method: str, sides: int, n: Real, df: Real, coverage: Real, k: Real) -> Pair:
    root_n, below, z = mp.sqrt(n), _s_below(df), _quantile(coverage if sides == 1 else (1 + coverage) / 2)
    peak = sides / mp.sqrt(2 * mp.pi)

    def weighted(u: Real, width: Real, stretch: Real = 1) -> Pair:
        weight, (value, slope) = peak * stretch * mp.exp(u * u / -2), below(width / k)
        return weight * value, weight * slope

    if sides == 2 and method == "exact":
        return _trapezoid(lambda u: weighted(u, _half_width(u / root_n, coverage)), 0, _REACH)
    start, width = (0, z) if sides == 2 else (-z * root_n, 0)
    if start < -_REACH - 1:
        return _trapezoid(lambda u: weighted(u, z + u / root_n), -_REACH, _REACH)

    def from_start(t: Real) -> Pair:
        distance, stretch = _half_line(t)
        return weighted(start + distance, width + distance / root_n, stretch)

    return _trapezoid(from_start, -5, int(_REACH + 1 - start))


def true_factor(table: Table, row: Row, k: Real) -> Real:
    point, sides = table.point(row), table.sides or 2
    assert table.n_and_df
    n, df = map(_real, table.n_and_df(point))
    coverage, miss = mp.mpf(str(point["coverage"])), 1 - mp.mpf(str(point["confidence"]))
    if n == mp.inf:
        return _quantile(coverage if sides == 1 else (1 + coverage) / 2)
    if df == mp.inf:
        return _half_width(_quantile(1 - miss / 2) / mp.sqrt(n), coverage)
    if table.method == "wald-wolfowitz":
        value, slope = _s_below(df)(_half_width(1 / mp.sqrt(n), coverage) / k)
    else:
        value, slope = _miss_probability(table.method, sides, n, df, coverage, k)
    return k * (1 + (miss - value) / slope) if slope else mp.inf
