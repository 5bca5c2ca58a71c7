"""The interpolants that the runtime carries."""

from __future__ import annotations

from functools import partial

from ...family import Fit
from . import fit_check, interpolants, packing

NAMES = {2: "two-sided-interpolant", 1: "one-sided-interpolant"}  # by sides

FITS = {
    name: Fit(
        interpolants.DEFINITION,
        partial(interpolants.fit, sides),
        partial(fit_check.patch_error, sides),
        partial(packing.payload, name),
        f"_stored/sums_{sides}_sided.py",
        packing.polynomials_module,
    )
    for sides, name in NAMES.items()
}
