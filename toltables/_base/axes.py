"""The one description of each axis that a table can have, read by its flag, its checks and its pages alike."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from .arguments import MAX_N, level, refusal, sample, side_count, whole_number
from .levels import confidence_list, coverage_list

ValueCheck = Callable[[Decimal], object]  # raises InputError


class Quantity(NamedTuple):
    """What runs along an axis. Its name is that of its column, its key in a TOML file and, with hyphens, its flag."""

    symbol: str  # in TeX
    meaning: str
    flag_help: str
    check: ValueCheck
    rises: bool  # whether a factor or a sample size rises with it
    fractional: bool = False  # it prints with two decimals or more, and is read between on its own scale
    read_list: Callable[[str], list[Decimal]] | None = None  # for a list that may hold percentages


def whole(name: str, least: int, most: int) -> ValueCheck:
    return partial(whole_number, name=name, least=least, most=most)


def _leverage(value: Decimal) -> None:
    if not Decimal("1e-9") <= value <= 100:
        raise refusal("leverage", "a number from 1e-9 to 100", value)


AXES = {
    "n": Quantity(
        "n",
        "sample size",
        "sample sizes, as a list or in the table-makers' notation: '2(1)30(5)100,inf'",
        partial(sample, df=None),
        rises=False,
    ),
    "coverage": Quantity(
        "P",
        "coverage",
        "coverages, such as 0.9,0.99 or 90%%,99%%",
        partial(level, name="coverage"),
        rises=True,
        fractional=True,
        read_list=coverage_list,
    ),
    "confidence": Quantity(
        r"\gamma",
        "confidence",
        "confidences, alike",
        partial(level, name="confidence"),
        rises=True,
        fractional=True,
        read_list=confidence_list,
    ),
    "m": Quantity("m", "number of samples", "pooled: numbers of samples", whole("m", 1, MAX_N), rises=False),
    "df": Quantity(r"\nu", "degrees of freedom", "regression: degrees of freedom", partial(sample, 1), rises=False),
    "leverage": Quantity("1/N'", "leverage", "regression: values of 1/N'", _leverage, rises=True, fractional=True),
    # Wilks's tables are computed in exact integers, whose length grows with the order.
    "order": Quantity("r", "order", "wilks-size: orders", whole("order", 1, 1000), rises=True),
    "sides": Quantity("", "sides", "Wilks's tables: 1, 2 or both", side_count, rises=True),
}
