"""The check of an interpolant's patches."""

from __future__ import annotations

import random

from ...table import Row
from . import patches
from .check import normal_error


def patch_error(domain: patches.Domain, row: Row, chance: random.Random) -> float:
    """The error at a random point of a patch, as a share of its bound."""
    a, b = (chance.uniform(row[f"{axis}_low"], row[f"{axis}_high"]) for axis in "ab")
    n = chance.uniform((row["t_low"] + row["t_high"]) / 2, row["t_high"]) ** -2
    coverage, confidence = (1 - tail for tail in domain.tails(a, b))
    k = patches.patch_factor(row, (a, b, n))
    error = normal_error(domain.method, domain.sides, n, n - 1, coverage, confidence, k)
    return float(error * min(1, k if domain.sides == 2 else 1) / min(row["error_bound"], patches.MAX_BOUND))
