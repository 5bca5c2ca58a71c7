"""Exact numbers as balls, and the distributions that the proofs need.

A comparison of balls is True only if it holds at every point of both, so `not a < b` does not show that a ≥ b.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from flint import arb, ctx, fmpq

from .factors import Size

Function = TypeVar("Function", bound=Callable[..., Any])


def remembered(size: int) -> Callable[[Function], Function]:
    """A cache that keeps the results of each working precision apart."""

    def decorate(function: Function) -> Function:
        cached = lru_cache(size)(lambda _, *arguments: function(*arguments))
        return cast(Function, wraps(function)(lambda *arguments: cached(ctx.prec, *arguments)))

    return decorate


def ball(value: Size) -> arb:
    """A ball around a finite, exact number."""
    exact = Fraction(value)
    return arb(fmpq(exact.numerator, exact.denominator))


def power(base: arb, exponent: int) -> arb:
    """A whole power from 1 up. `**` gives NaN for a ball that is centred on 0."""
    if exponent == 1:
        return base
    square = power(base * base, exponent // 2)
    return square * base if exponent % 2 else square


@remembered(8)
def root_half() -> arb:
    return arb(2).rsqrt()


def normal_density(u: arb) -> arb:
    return (u * u / -2).exp() * root_half() / arb.const_sqrt_pi()


def normal_tail(u: arb) -> arb:
    return (u * root_half()).erfc() / 2


def normal_quantile(level: arb) -> arb:
    return (2 * level - 1).erfinv() / root_half()


def s_exceeds(df: arb, ratio: arb) -> arb:
    """Pr(S > ratio) for a positive ratio, where df·S² is chi-square on df."""
    shape = df / 2
    return (shape * ratio * ratio).gamma_upper(shape, regularized=1)
