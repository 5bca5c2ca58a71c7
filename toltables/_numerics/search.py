"""Searches over the integers and over the reals."""

from __future__ import annotations

from collections.abc import Callable

from .._base.errors import ConvergenceError


def first_true(holds: Callable[[int], bool], low: int, high: int, guess: int | None = None) -> int | None:
    """The least integer from low to high at which a rising condition holds, striding out from any guess."""
    false_at, true_at = low - 1, high + 1
    probe, stride = ((low + high) // 2, high) if guess is None else (min(max(guess, low), high), 1)
    while true_at - false_at > 1:
        if holds(probe):
            true_at, probe = probe, probe - stride
        else:
            false_at, probe = probe, probe + stride
        stride *= 2
        if not false_at < probe < true_at:
            probe = (false_at + true_at) // 2
    return true_at if true_at <= high else None


def narrow(rising: Callable[[float], float], low: float, high: float, width: float) -> tuple[float, float]:
    """Shrink a bracket, with rising(low) ≤ 0 < rising(high), to this width: false position, Illinois rule."""
    at_low, at_high, last_side = rising(low), rising(high), 0
    for attempt in range(400):
        if high - low <= width:
            return low, high
        share = 0.5 if attempt % 4 == 3 else at_low / (at_low - at_high)
        # Never right beside an end, so that the far end moves too.
        middle = min(max(low + share * (high - low), low + width / 2), high - width / 2)
        value = rising(middle)
        if value > 0:
            high, at_high, at_low, last_side = middle, value, at_low / (2 if last_side > 0 else 1), 1
        else:
            low, at_low, at_high, last_side = middle, value, at_high / (2 if last_side < 0 else 1), -1
    raise ConvergenceError("a root did not converge; please report the arguments")
