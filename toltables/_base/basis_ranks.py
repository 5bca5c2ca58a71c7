"""Which order statistics a Hanson-Koopmans limit uses when the user names none."""

from __future__ import annotations

from fractions import Fraction

# A convention, not a result: the rank j that CMH-17-1G prescribes for a B-basis value at n = 2 to 28.
_B_BASIS_RANKS = (2, 3, 4, 4, 5, 5, 6, 6, 6, 7, 7, 7, 8, 8, 8, 8, 9, 9, 10, 10, 10, 11, 11, 11, 11, 11, 12)


def default_ranks(n: int, coverage: Fraction, confidence: Fraction) -> tuple[int, int]:
    """CMH-17's ranks for a B-basis value (90/95); otherwise the two extremes, as for its A-basis.

    >>> default_ranks(22, Fraction("0.90"), Fraction("0.95"))
    (1, 10)
    """
    if (coverage, confidence) == (Fraction("0.90"), Fraction("0.95")) and n - 2 < len(_B_BASIS_RANKS):
        return 1, _B_BASIS_RANKS[n - 2]
    return 1, n
