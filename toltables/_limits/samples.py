"""Users' data: checked, copied, and summarised without losing digits."""

from __future__ import annotations

import math
import numbers
import sys
import warnings
from array import array
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from .._base.arguments import Number, refusal
from .._base.errors import InputError, TooFewObservations

Data = Iterable[Number]


def checked_values(data: Data, name: str = "data") -> array[float]:
    """A copy of the data as doubles, all finite."""
    if isinstance(data, (str, bytes, bytearray, Mapping)) or not isinstance(data, Iterable):
        raise refusal(name, "an iterable of numbers", data)
    if getattr(data, "ndim", 1) != 1:  # a data frame would yield its column labels
        raise InputError(f"{name} must have one dimension; choose one column")
    values = array("d")
    numeric_types: set[type] = {float, int}
    for index, value in enumerate(data):
        if type(value) not in numeric_types:
            if isinstance(value, bool) or not isinstance(value, (numbers.Real, Decimal)):
                raise refusal(f"{name}[{index}]", "a number", value)
            numeric_types.add(type(value))
        try:
            number = float(value)
        except (OverflowError, ValueError):
            number = math.nan
        if number - number != 0:
            raise refusal(f"{name}[{index}]", "a finite number", value)
        values.append(number)
    return values


def require_values(count: int, required: int, purpose: str) -> None:
    if count < required:
        raise TooFewObservations(f"{purpose} takes at least {required} values, and there are {count}", required)


def logarithms(values: Sequence[float]) -> array[float]:
    try:
        return array("d", map(math.log, values))
    except ValueError:
        index = next(index for index, value in enumerate(values) if value <= 0)
        raise refusal(f"data[{index}]", "above zero to take its logarithm", values[index]) from None


def warn_of_no_spread(cause: str) -> None:
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:  # point at the caller's line
        frame, depth = frame.f_back, depth + 1
    warnings.warn(f"{cause}, so the limits have no width; the measurements may be too coarse", stacklevel=depth)


class Centred:
    """Values less their mean, in units of a power of two, so that squares neither overflow nor vanish."""

    def __init__(self, values: Sequence[float]) -> None:
        low, high = min(values), max(values)
        self.unit = unit = math.ldexp(1.0, math.frexp(max(-low, high))[1] - 1)
        first = low / unit if low == high else math.fsum(value / unit for value in values) / len(values)
        # A second pass takes out what rounding the mean left behind.
        rest = math.fsum(value / unit - first for value in values) / len(values)
        self.mean = (first + rest) * unit
        self.deviations = array("d", (value / unit - first - rest for value in values))
        self.sum_of_squares = math.fsum(deviation * deviation for deviation in self.deviations)

    def sd(self, df: float) -> float:
        return math.sqrt(self.sum_of_squares / df) * self.unit
