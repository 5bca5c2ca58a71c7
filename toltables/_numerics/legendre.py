"""Gauss-Legendre rules that can tell, from their own nodes, whether they have resolved an integrand."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from math import cos, pi, sqrt
from operator import mul


def _last_polynomials(count: int, x: float) -> tuple[float, float, float]:
    """Legendre's polynomials of degree count − 2, count − 1 and count."""
    second_last, last, value = 0.0, 1.0, x
    for degree in range(2, count + 1):
        second_last, last, value = last, value, ((2 * degree - 1) * x * value - (degree - 1) * last) / degree
    return second_last, last, value


def nodes(count: int) -> Iterator[tuple[float, float, float, float]]:
    """Each node in [-1, 1], rising, with its weight and the polynomials of degree count − 2 and count − 1 there."""
    for index in range(count):
        x = -cos(pi * (index + 0.75) / (count + 0.5)) * (1 - (count - 1) / (8 * count**3))
        for _ in range(4):
            second_last, last, value = _last_polynomials(count, x)
            slope = count * (last - x * value) / (1 - x * x)
            x -= value / slope
        yield x, 2 / ((1 - x * x) * slope * slope), second_last, last


class Rule:
    """The nodes and weights on [0, 1]."""

    def __init__(self, count: int) -> None:
        self.points: list[tuple[float, float]] = []
        self._even: list[float] = []
        self._odd: list[float] = []
        for x, weight, second_last, last in nodes(count):
            self.points.append(((1 + x) / 2, weight / 2))
            # At a node the two polynomials are in the ratio of x to 1, so these cannot both miss a feature.
            self._even.append(second_last * sqrt(2 * count))
            self._odd.append(last * sqrt(2 * count))

    def unresolved(self, terms: list[float]) -> float:
        """The size of the integrand's two highest Legendre components, given its weighted values.

        The rule is exact to twice their degree, so as a share of the integral its error is about the square of this.
        """
        return abs(sum(map(mul, terms, self._even))) + abs(sum(map(mul, terms, self._odd)))


@cache
def rule(count: int) -> Rule:
    return Rule(count)
