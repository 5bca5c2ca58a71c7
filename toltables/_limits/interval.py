"""Tolerance limits, with how they were obtained and a sentence that says so."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .._base.arguments import EXACT_METHODS, choice
from .._base.rounding import Direction, achieved_percent, factor_text, percent, plain, significant
from .._base.wording import confidence_phrase, method_phrase, sided

LIMITS = ("both", "lower", "upper")


def sides_of(limits: object) -> int:
    return 2 if choice(limits, "limits", LIMITS) == "both" else 1


def open_ended(limits: str, lower: float, upper: float) -> tuple[float, float]:
    """The limits asked for, with infinity on an open side."""
    return -math.inf if limits == "upper" else lower, math.inf if limits == "lower" else upper


@dataclass(frozen=True)
class Interval:
    """Tolerance limits. `str()` gives a sentence for a report; what does not apply is None."""

    __module__ = "toltables"

    lower: float
    upper: float
    n: float  # the number of values; in a regression, the effective number
    coverage: float
    confidence: float
    limits: str  # "both", "lower" or "upper"
    distribution: str  # what is assumed: "normal", "lognormal", "continuous" or "log-concave"
    method: str
    k: float | None = None
    mean: float | None = None  # in a regression, the fit
    sd: float | None = None
    df: float | None = None
    log: bool = False  # whether the method worked on natural logarithms, as mean and sd then do
    ranks: tuple[int, ...] | None = None  # of the values used, counted from 1 at the smallest
    achieved_confidence: float | None = None
    extrapolated: bool = False

    def __str__(self) -> str:
        lower, upper = limit_texts(self)
        where = {
            "both": f"between {lower} and {upper}",
            "lower": f"at or above {lower}",
            "upper": f"at or below {upper}",
        }[self.limits]
        return (
            f"With {confidence_phrase(self.confidence, self.method)}, at least {percent(self.coverage)} of the "
            f"population lies {where} ({sided(sides_of(self.limits))}; {_how(self)})."
        )


def limit_texts(interval: Interval) -> tuple[str, str]:
    """The limits, rounded outward; an order statistic is given as it was measured."""

    def text(limit: float, direction: Direction) -> str:
        if math.isinf(limit) or interval.method == "wilks":
            return repr(limit).removesuffix(".0")
        scale = abs((interval.k or 1) * (interval.sd or 0)) * (abs(limit) if interval.log else 1)
        return significant(limit, direction, scale)

    return text(interval.lower, "down"), text(interval.upper, "up")


def _how(interval: Interval) -> str:
    size = f"n = {interval.n}" if isinstance(interval.n, int) else f"effective n = {interval.n:.6g}"
    ranks = " and ".join(map(str, interval.ranks or ()))
    if interval.method == "wilks":
        return (
            f"Wilks's distribution-free method, assuming independent values from one continuous distribution; "
            f"{size}, {'ranks' if interval.limits == 'both' else 'rank'} {ranks}, "
            f"achieved confidence {achieved_percent(interval.achieved_confidence or 0)}"
        )
    logs = " of the logarithms" if interval.log else ""
    if interval.method == "hanson-koopmans":
        return (
            f"Hanson-Koopmans method, assuming a log-concave distribution{logs}; "
            f"{size}, ranks {ranks}, k = {factor_text(interval.k or 0, exact=True)}"
        )
    sd = interval.sd or 0
    return (
        f"{method_phrase(interval.method)}, assuming a {interval.distribution} distribution; {size}, "
        f"mean{logs} = {significant(interval.mean or 0, 'nearest', sd)}, s{logs} = {significant(sd, 'nearest')}, "
        + ("" if interval.df == interval.n - 1 else f"df = {plain(interval.df or 0)}, ")
        + f"k = {factor_text(interval.k or 0, interval.method in EXACT_METHODS)}"
        + ("; extrapolated" if interval.extrapolated else "")
    )
