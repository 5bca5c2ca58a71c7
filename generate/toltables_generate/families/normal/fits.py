"""The interpolants that the runtime carries."""

from __future__ import annotations

from functools import partial

from ...family import Fit
from . import fit_check, interpolants, packing, patches

NAMES = {2: "two-sided-interpolant", 1: "one-sided-interpolant"}  # by sides
DOMAINS = {NAMES[2]: patches.TWO_SIDED, NAMES[1]: patches.ONE_SIDED, "equal-tailed-interpolant": patches.EQUAL_TAILED}

FITS = {
    name: Fit(
        interpolants.definition(domain),
        partial(interpolants.fit, domain),
        partial(fit_check.patch_error, domain),
        partial(packing.payload, name, domain),
        f"_stored/sums_{domain.sides}_sided.py",
        packing.polynomials_module,
    )
    for name, domain in DOMAINS.items()
}
