"""The table-makers' notation for a grid: `2(1)30(5)100,inf` is 2 to 30 by 1, on to 100 by 5, and ∞."""

from __future__ import annotations

import re
from decimal import Decimal, localcontext

from .errors import InputError

Axis = tuple[Decimal, ...]

MAX_CELLS = 1_000_000
INFINITY = Decimal("Infinity")
BOWKER_SIZES = "2(1)102(2)180(5)300(10)400(25)750(50)1000"

_NUMBER = r"(?:[0-9]{1,20}(?:\.[0-9]{0,20})?|\.[0-9]{1,20})(?:[eE][-+]?[0-9]{1,2})?"
_RUN = re.compile(rf"{_NUMBER}(?:\({_NUMBER}\){_NUMBER})*")
_EXACT_DIGITS = 300  # more than any sum of two numbers that _NUMBER admits


def parse_axis(text: str, name: str = "n") -> Axis:
    """The values that `text` lists, ascending and each once."""
    values: set[Decimal] = set()
    listed = 0
    for written in text.split(","):
        item = re.sub(r" ?([()]) ?", r"\1", " ".join(written.split()))
        if item.lower() in ("inf", "infinity", "∞"):
            values.add(INFINITY)
            continue
        if not _RUN.fullmatch(item):
            raise InputError(
                f"cannot read {written.strip()[:60]!r} in the grid for {name}: "
                "write numbers and runs with commas between them, such as 2(1)30(5)100,inf"
            )
        if re.fullmatch(r"0[0-9]+", item):
            raise InputError(f"cannot read {item!r} in the grid for {name}: a comma only separates values")
        numbers = [Decimal(part) for part in re.split(r"[()]", item)]
        values.add(numbers[0])
        for start, step, stop in zip(numbers[::2], numbers[1::2], numbers[2::2]):
            run = _run(start, step, stop, name, room=MAX_CELLS - listed)
            listed += len(run)
            values.update(run)
    return tuple(sorted(values))


def _run(start: Decimal, step: Decimal, stop: Decimal, name: str, room: int) -> list[Decimal]:
    where = f"{start}({step}){stop} in the grid for {name}"
    if step == 0 or stop <= start:
        raise InputError(f"{where} must rise, by a step above zero")
    with localcontext() as context:
        context.prec = _EXACT_DIGITS
        steps, rest = divmod(stop - start, step)
        if steps > room:
            raise InputError(f"{where} is too long: a table may have at most {MAX_CELLS:,} cells")
        if rest:
            raise InputError(f"{where} does not land on {stop}: steps of {step} reach {stop - rest}")
        return [start + index * step for index in range(1, int(steps) + 1)]
