"""Flags that several commands share, and the reading of their values."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from .._base.arguments import METHOD_SIDES
from .._base.errors import InputError
from .output import note

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = argparse._SubParsersAction


def add_command(
    commands: Commands, name: str, summary: str, run: Callable[[argparse.Namespace], int | None]
) -> argparse.ArgumentParser:
    """A command whose `run` returns its exit status, or None for success."""
    parser = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
    parser.set_defaults(run=run)
    return parser


def number(text: str) -> Decimal:
    """A number as typed, or infinity."""
    try:
        value = Decimal(text.strip().replace("∞", "inf"))
    except ArithmeticError:
        value = Decimal("nan")
    if value.is_nan():
        hint = "; write it with a decimal point and no commas" if "," in text else ""
        raise argparse.ArgumentTypeError(f"{text!r} is not a number{hint}")
    return value


def level(text: str) -> Decimal:
    """A level written as 0.95, 95% or 95."""
    is_percent = text.strip().endswith("%")
    value = number(text.strip().removesuffix("%"))
    if not 0 < value < 100 or (value == 1 and not is_percent):
        raise argparse.ArgumentTypeError(f"{text!r} is not a level above 0 and below 100%; write it as 0.95, 95% or 95")
    if is_percent or value > 1:
        # Moving the exponent is exact; dividing would round to the context's precision.
        sign, digits, exponent = value.as_tuple()
        return Decimal((sign, digits, int(exponent) - 2))
    return value


def level_list(text: str) -> list[Decimal]:
    """Levels with commas between them."""
    return sorted(set(map(level, text.split(","))))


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


def _ranks(text: str) -> tuple[int, ...]:
    if not all(part.strip().isdecimal() and len(part) < 20 for part in text.split(",")):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, or two with a comma between them")
    return tuple(map(int, text.split(",")))


def _order(text: str) -> int | tuple[int, ...]:
    orders = _ranks(text)
    return orders[0] if len(orders) == 1 else orders


_LEVEL_FORMS = "0.95, 95%% or 95"
_SHARED: dict[str, dict[str, Any]] = {
    "n": {"type": number, "metavar": "N", "help": "the sample size"},
    "k": {"type": number, "required": True, "help": "a factor"},
    "coverage": {
        "type": level,
        "required": True,
        "metavar": "P",
        "help": f"the share of the population to cover: {_LEVEL_FORMS}",
    },
    "confidence": {
        "type": confidence_level,
        "required": True,
        "metavar": "GAMMA",
        "help": f"the confidence that it is covered (not alpha): {_LEVEL_FORMS}",
    },
    "sides": {"type": int, "choices": (1, 2), "default": 2, "help": "default: 2"},
    "limits": {"choices": ("both", "lower", "upper"), "default": "both", "help": "default: both"},
    "method": {
        "choices": list(METHOD_SIDES),
        "default": "exact",
        "metavar": "METHOD",
        "help": f"{', '.join(METHOD_SIDES)}; default: exact",
    },
    "df": {"type": number, "help": "the degrees of freedom of s, or inf; default: n - 1"},
    "order": {"type": _order, "metavar": "R[,S]", "help": "use the R-th smallest and the S-th largest value"},
    "ranks": {"type": _ranks, "metavar": "I,J", "help": "the two ranks of a Hanson-Koopmans limit"},
    "paper": {"type": str.lower, "choices": ("a4", "letter"), "help": "default: a4"},
    "json": {"action": "store_true", "help": "print JSON, with numbers in full"},
}


def add(parser: argparse._ActionsContainer, *names: str, optional: bool = False) -> None:
    """Add shared flags by name; `n` is the positional N."""
    for name in names:
        settings = {**_SHARED[name], **({"required": False} if optional else {})}
        parser.add_argument(name if name == "n" else f"--{name}", **settings)


def keywords(given: argparse.Namespace, *names: str) -> dict[str, Any]:
    """These flags, as the keyword arguments of the same names."""
    return {name: getattr(given, name) for name in names}


def refuse(given: argparse.Namespace, names: Iterable[str], context: str) -> None:
    """Refuse a flag that would have no effect, rather than ignore it."""
    for name in names:
        if getattr(given, name) is not None and getattr(given, name) is not False:
            flag = "decimal-comma or --decimal-point" if name == "decimal_mark" else name.replace("_", "-")
            raise InputError(f"--{flag} does not go with {context}")
