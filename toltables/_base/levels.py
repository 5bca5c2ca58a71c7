"""Numbers and levels as people type them, on the command line or in a configuration file."""

from __future__ import annotations

from decimal import Decimal

from .errors import InputError
from .streams import note


def number(text: str) -> Decimal:
    """A number as typed, or infinity."""
    try:
        value = Decimal(text.strip().replace("∞", "inf"))
    except ArithmeticError:
        value = Decimal("nan")
    if value.is_nan():
        hint = "; write it with a decimal point and no commas" if "," in text else ""
        raise InputError(f"{text!r} is not a number{hint}")
    return value


def level(text: str) -> Decimal:
    """A level written as 0.95, 95% or 95."""
    is_percent = text.strip().endswith("%")
    value = number(text.strip().removesuffix("%"))
    if not 0 < value < 100 or (value == 1 and not is_percent):
        raise InputError(f"{text!r} is not a level above 0 and below 100%; write it as 0.95, 95% or 95")
    if is_percent or value > 1:
        # Moving the exponent is exact; dividing would round to the context's precision.
        sign, digits, exponent = value.as_tuple()
        return Decimal((sign, digits, int(exponent) - 2))
    return value


def coverage_level(text: str) -> Decimal:
    """A level, with a note where it looks like the share in the tail."""
    value = level(text)
    if value < Decimal("0.5"):
        note(
            f"note: a coverage of {value} is under one half. "
            f"If you meant that {value} is the tail, outside the limits, use --coverage {1 - value}."
        )
    return value


def coverage_list(text: str) -> list[Decimal]:
    """Levels with commas between them."""
    return sorted(set(map(coverage_level, text.split(","))))


def confidence_list(text: str) -> list[Decimal]:
    return sorted(set(map(confidence_level, text.split(","))))


def confidence_level(text: str) -> Decimal:
    """A level, with a note where it looks like α."""
    value = level(text)
    if value < Decimal("0.5"):
        note(
            f"note: a confidence of {value} is under one half. "
            f"If you meant alpha (α) = {value}, use --confidence {1 - value}."
        )
    return value
