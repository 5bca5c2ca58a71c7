"""Results go to standard output; notes go to standard error."""

from __future__ import annotations

import argparse
import json
import math
import sys
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from .._base.errors import InputError
from .._base.files import write_atomically
from .._base.rounding import plain

CHECK_FAILED = 1
BAD_INPUT = 2


def note(message: str) -> None:
    """Tell the user something that is not the result."""
    print(f"toltables: {message}", file=sys.stderr)


def _jsonable(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _jsonable(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_jsonable(item) for item in value]
    if isinstance(value, Decimal) and value.is_finite() and value == int(value):
        return int(value)
    if isinstance(value, (float, Decimal, Fraction)):
        # JSON has no infinity.
        return float(value) if math.isfinite(value) else None
    return value


def report(arguments: argparse.Namespace, text: str, fields: Mapping[str, object]) -> None:
    """Print the text or, with --json, the fields; an infinite number becomes null."""
    print(json.dumps(_jsonable(fields), allow_nan=False) if arguments.json else text)


def request_fields(given: argparse.Namespace) -> dict[str, object]:
    """What was asked, to stand in the JSON beside the answer."""
    names = ("n", "k", "df", "coverage", "confidence", "sides", "limits", "method")
    return {name: getattr(given, name) for name in names if getattr(given, name, None) is not None}


def limits_phrase(sides: int) -> str:
    return "mean +/- k*s" if sides == 2 else "the limit mean + k*s (or else mean - k*s)"


def sample_phrase(given: argparse.Namespace) -> str:
    return f"n = {plain(given.n)}" + ("" if given.df is None else f", df = {plain(given.df)}")


def deliver(content: bytes, out: Path | None) -> None:
    """Write a file's content where the user said, or else to standard output."""
    if out is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
    else:
        write_atomically(out, content)
        note(f"wrote {out}")


def check_destination(out: Path | None) -> None:
    """Refuse a place that cannot be written, before any long computation."""
    if out is not None and (out.is_dir() or not out.parent.is_dir()):
        raise InputError(f"cannot write {out}: it must be a file in a folder that exists")
