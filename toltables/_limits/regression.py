"""Tolerance limits about a straight line, after Wallis (1951)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from operator import mul

from .._base.arguments import MIN_EFFECTIVE_N, Number, finite_number
from .._base.errors import InputError
from .interval import Interval
from .normal import Request, limits_about
from .samples import Centred, Data, checked_values, require_values, warn_of_no_spread


@dataclass(frozen=True)
class RegressionBand:
    """A least-squares line and its tolerance band. The band is pointwise: it holds at any one x."""

    __module__ = "toltables"

    n: int
    slope: float
    sd: float  # of the residuals, on n − 2 degrees of freedom
    x_range: tuple[float, float]
    _x_mean: float
    _y_mean: float
    _x_spread: float  # √Σ(x − x̄)²
    _request: Request

    @property
    def intercept(self) -> float:
        return self._y_mean - self.slope * self._x_mean

    @property
    def df(self) -> int:
        return self.n - 2

    def at(self, x0: Number) -> Interval:
        """The limits for y at x0. Their `n` is the effective sample size there, and their `mean` the fit."""
        x = finite_number(x0, "x0")
        distance = (x - self._x_mean) / self._x_spread
        effective_n = 1 / (1 / self.n + distance * distance)
        if effective_n < MIN_EFFECTIVE_N:
            raise InputError(
                f"x0 = {x:g} is too far from the data ({self.x_range[0]:g} to {self.x_range[1]:g}): "
                f"the effective n there is {effective_n:.2g}, and must be at least {MIN_EFFECTIVE_N}"
            )
        fit = self._y_mean + self.slope * (x - self._x_mean)
        interval = limits_about(self._request, effective_n, fit, self.sd, self.df)
        return replace(interval, extrapolated=not self.x_range[0] <= x <= self.x_range[1])


def regression_band(
    x: Data, y: Data, *, coverage: Number, confidence: Number, limits: str = "both", method: str = "exact"
) -> RegressionBand:
    """Fit y = a + b·x, assuming independent normal errors of constant variance.

    >>> band = regression_band([1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1], coverage=0.90, confidence=0.95)
    >>> round(band.slope, 2), band.at(3).n
    (1.99, 5.0)
    """
    request = Request.checked(coverage, confidence, limits, method)
    xs, ys = checked_values(x, "x"), checked_values(y, "y")
    if len(xs) != len(ys):
        raise InputError(f"x and y must have the same length, not {len(xs)} and {len(ys)}")
    require_values(len(xs), 3, "a regression")
    across, up = Centred(xs), Centred(ys)
    if across.sum_of_squares == 0:
        raise InputError(f"x is constant ({xs[0]:g}), so no line can be fitted")
    rise = math.fsum(map(mul, across.deviations, up.deviations)) / across.sum_of_squares
    squares = math.fsum((dy - rise * dx) ** 2 for dx, dy in zip(across.deviations, up.deviations))
    scatter, slope = math.sqrt(squares / (len(xs) - 2)), rise * (up.unit / across.unit)
    if not math.isfinite(slope) or not math.isfinite(across.sd(1)):
        raise InputError("the line is beyond the range of floating-point numbers; rescale the data")
    if scatter < 1e-15:  # in units of the largest y, so this is only rounding
        warn_of_no_spread("the points lie exactly on a line")
    x_range = min(xs), max(xs)
    return RegressionBand(len(xs), slope, scatter * up.unit, x_range, across.mean, up.mean, across.sd(1), request)
