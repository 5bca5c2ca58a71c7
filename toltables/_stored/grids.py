"""The stored tables that the runtime carries.

A payload is three counts, then doubles: two keys for each row, the coverages, the confidences, and the
values, with the row varying fastest. Tables load on first use; threads that race load equal copies.
"""

from struct import unpack_from

from .packed import read_payload

# The table of each method and number of sides, for df = n - 1.
FACTOR_TABLES = {
    ("exact", 2): "two-sided",
    ("exact", 1): "one-sided",
    ("equal-tailed", 2): "equal-tailed",
    ("wald-wolfowitz", 2): "wald-wolfowitz",
}


class Grid:
    """Values by row, coverage and confidence. A row is (n, df), or (sides, order) for Wilks's sizes."""

    def __init__(self, name: str) -> None:
        self._payload = payload = read_payload(name)
        rows, coverages, confidences = unpack_from("<3I", payload)
        axes = unpack_from(f"<{2 * rows + coverages + confidences}d", payload, 12)
        self.rows: list[tuple[float, float]] = list(zip(axes[:rows], axes[rows : 2 * rows]))
        self.coverages, self.confidences = axes[2 * rows : -confidences], axes[-confidences:]
        self._start = 12 + 8 * len(axes)
        self._row_index = {row: index for index, row in enumerate(self.rows)}

    def _offset(self, coverage: float, confidence: float) -> "int | None":
        if coverage not in self.coverages or confidence not in self.confidences:
            return None
        column = self.coverages.index(coverage) * len(self.confidences) + self.confidences.index(confidence)
        return self._start + 8 * len(self.rows) * column

    def column(self, coverage: float, confidence: float) -> "tuple[float, ...]":
        """The value in every row; empty if these levels are not stored."""
        offset = self._offset(coverage, confidence)
        return () if offset is None else unpack_from(f"<{len(self.rows)}d", self._payload, offset)

    def get(self, row: "tuple[float, float]", coverage: float, confidence: float) -> "float | None":
        offset, index = self._offset(coverage, confidence), self._row_index.get(row)
        if offset is None or index is None:
            return None
        return float(unpack_from("<d", self._payload, offset + 8 * index)[0])


_loaded: "dict[str, Grid]" = {}


def grid(name: str) -> Grid:
    if name not in _loaded:
        _loaded[name] = Grid(name)
    return _loaded[name]


def stored_factor(method: str, sides: int, n: float, df: float, coverage: float, confidence: float) -> "float | None":
    """A factor, if it is at a grid point."""
    name = FACTOR_TABLES.get((method, sides))
    if name == "two-sided" and df != n - 1:
        name = "pooled"
    return None if name is None else grid(name).get((n, df), coverage, confidence)


def stored_wilks_size(blocks: int, coverage: float, confidence: float) -> "int | None":
    """A sample size, if it is at a grid point. It depends on the sides only through the blocks left out."""
    size = grid("wilks-size").get((1, blocks) if blocks % 2 else (2, blocks // 2), coverage, confidence)
    return None if size is None else int(size)
