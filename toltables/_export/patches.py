"""The stored one- and two-sided interpolants, unpacked for the targets that are written from them."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from struct import calcsize, iter_unpack, unpack_from
from typing import NamedTuple

from .._stored import sums_1_sided, sums_2_sided
from .._stored.interpolants import HEADER, SLAB
from .._stored.packed import read_payload

Powers = tuple[int, int, int]


class Slab(NamedTuple):
    """Equal patches over both levels, for one small n or a range of larger ones."""

    rows: int
    columns: int
    a_scale: float
    b_scale: float
    first: int  # its first patch, among those of its kind


class Kind(NamedTuple):
    """Patches of one shape. Each is its error bound, then a coefficient for each of the powers."""

    powers: list[Powers]
    doubles: int  # the numbers after these are in single precision
    patches: list[tuple[float, ...]]
    packed: bytes

    def horner(self, coefficient: Callable[[int], str]) -> str:
        """The sum in x, y and z as C or JavaScript; `coefficient` names a place in the patch."""
        places = {powers: place for place, powers in enumerate(self.powers, 1)}
        degree, z_degree = sum(self.powers[-1]), max(m for _, _, m in self.powers)

        def nested(outer: tuple[int, ...]) -> str:
            """All that multiplies these powers of z, then x, then y."""
            if len(outer) == 3:
                return coefficient(places[outer[1], outer[2], outer[0]])
            top = degree - sum(outer) if outer else z_degree
            terms = [nested((*outer, power)) for power in range(top + 1)]
            return f" + {'zxy'[len(outer)]}*(".join(terms) + ")" * top

        return nested(())


class Patches(NamedTuple):
    """All that one number of sides needs. `Interpolant.factor` shows how it is used."""

    levels: tuple[float, ...]  # the least and greatest coverage, then confidence
    a_low: float
    b_low: float
    first_shared: int
    t_scale: float
    slabs: list[Slab]
    own: Kind  # for each n below `first_shared`
    shared: Kind


def _kind(layout: str, packed: bytes, variables: int) -> Kind:
    patches = list(iter_unpack(layout, packed))
    # The coefficients are stored by total degree, then lexically.
    every = (
        (i, j, total - i - j)
        for total in itertools.count()
        for i in range(total + 1)
        for j in range(total - i + 1)
        if variables == 3 or i + j == total
    )
    powers = list(itertools.islice(every, len(patches[0]) - 1))
    return Kind(powers, int(layout[1 : layout.index("d")]), patches, packed)


def stored_patches(sides: int) -> Patches:
    payload = bytes(read_payload("two-sided-interpolant" if sides == 2 else "one-sided-interpolant"))
    sums = sums_2_sided if sides == 2 else sums_1_sided
    *levels, a_low, b_low, first_shared, t_scale, count = unpack_from(HEADER, payload)
    start = calcsize(HEADER) + count * calcsize(SLAB)
    slabs, counts = [], [0, 0]
    for index, (rows, columns, *scales) in enumerate(iter_unpack(SLAB, payload[calcsize(HEADER) : start])):
        is_shared = index >= first_shared - 2
        slabs.append(Slab(rows, columns, scales[0], scales[1], counts[is_shared]))
        counts[is_shared] += rows * columns
    middle = start + counts[0] * calcsize(sums.OWN_LAYOUT)
    own, shared = _kind(sums.OWN_LAYOUT, payload[start:middle], 2), _kind(sums.SHARED_LAYOUT, payload[middle:], 3)
    return Patches(tuple(levels), a_low, b_low, first_shared, t_scale, slabs, own, shared)
