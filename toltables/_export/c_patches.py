"""The part of a C header that gives the factor at any level, from the stored patches."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping

from .._base.rounding import significant
from .._lookup import k_factor
from .patches import Kind, Patches, stored_patches
from .templates import filled, wrapped


def _kind(name: str, kind: Kind, variables: str) -> str:
    split = kind.doubles
    total = kind.horner(lambda place: f"p->d[{place}]" if place < split else f"(double)p->f[{place - split}]")
    return filled(
        "c/patches.h.in",
        name=name,
        doubles=split,
        singles=len(kind.patches[0]) - split,
        count=len(kind.patches),
        data="\n".join(
            f"    {{{{\n{wrapped(map(repr, patch[:split]), 8)}\n    }}, {{\n"
            f"{wrapped((f'{value:#.9g}f' for value in patch[split:]), 8)}\n    }}}},"
            for patch in kind.patches
        ),
        variables=", ".join(f"double {variable}" for variable in variables),
        sum=textwrap.indent(textwrap.fill(total, 92, break_on_hyphens=False), " " * 8),
    )


def _fit(name: str, sides: int, patches: Patches) -> str:
    return filled(
        "c/fit.h.in",
        name=name,
        kinds=_kind(f"{name}_own", patches.own, "xy") + _kind(f"{name}_shared", patches.shared, "xyz"),
        levels=", ".join(map(repr, patches.levels)),
        count=len(patches.slabs),
        slabs="\n".join(f"        {{{', '.join(map(repr, slab))}}}," for slab in patches.slabs),
        centred="coverage" if sides == 2 else "2 * coverage - 1",
        t_scale=patches.t_scale,
        first_shared=patches.first_shared,
        shared_slabs=len(patches.slabs) - (patches.first_shared - 2),
        a_low=patches.a_low,
        b_low=patches.b_low,
    )


def any_level_part(macros: Mapping[int, str]) -> tuple[str, tuple[float, ...]]:
    """The code for each number of sides, which its macro chooses; and the range of the levels."""
    fits, choices, largest = "", "", 0.0
    for sides, macro in macros.items():
        patches = stored_patches(sides)
        fits += _fit(macro.lower(), sides, patches)
        choices += f"    if (table == {macro})\n        return {macro.lower()}(n, coverage, confidence, k);\n"
        largest = max(largest, k_factor(2, coverage=patches.levels[1], confidence=patches.levels[3], sides=sides))
    excess = significant(1e-9 * largest, "up", digits=3)
    return filled("c/any_level.h.in", fits=fits, choices=choices, largest_excess=excess), patches.levels
