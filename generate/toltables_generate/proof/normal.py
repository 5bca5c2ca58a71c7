"""On which side of a normal factor a number lies: by a closed form where there is one, or else by the integral."""

from __future__ import annotations

import math
from fractions import Fraction

from flint import arb

from .balls import ball, normal_quantile, s_exceeds
from .confidence import confidence, confidence_of_zero
from .factors import NormalFactor
from .half_width import half_width


def _needed_width(factor: NormalFactor, x: arb) -> arb:
    coverage = ball(factor.coverage)
    if factor.sides == 1:
        return normal_quantile(coverage) + x
    return normal_quantile((1 + coverage) / 2) + x if factor.method == "equal-tailed" else half_width(x, coverage)


def _error_of_mean(factor: NormalFactor) -> arb:
    """The one x that decides the factor when the mean or σ is known, or in Wald and Wolfowitz's formula."""
    if factor.n == math.inf:
        return arb(0)
    if factor.method == "wald-wolfowitz":
        return ball(factor.n).rsqrt()
    level = ball(factor.confidence).root(factor.populations)
    return normal_quantile(level if factor.sides == 1 else (1 + level) / 2) / ball(factor.n).sqrt()


def _fixed_width_excess(factor: NormalFactor, k: Fraction) -> arb:
    width = _needed_width(factor, _error_of_mean(factor))
    if factor.df == math.inf:
        return ball(k) - width
    ratio = width / ball(k) if k else arb(0)
    if ratio > 0:
        exceeds = s_exceeds(ball(factor.df), ratio)
        return (exceeds if k > 0 else 1 - exceeds) - ball(factor.confidence)
    # The factor has the sign of the width, which decides unless k may have that sign too.
    return ball(k) - width if k == 0 or ratio <= 0 else arb.nan()


def excess(factor: NormalFactor, k: Fraction, bits: int) -> arb:
    """A ball around a number that has the sign of k less the true factor."""
    if math.inf in (factor.n, factor.df) or factor.method == "wald-wolfowitz":
        return _fixed_width_excess(factor, k)
    if factor.sides == 2 and k <= 0:
        return -ball(factor.confidence)
    return (confidence(factor, k, bits) if k else confidence_of_zero(factor)) - ball(factor.confidence)
