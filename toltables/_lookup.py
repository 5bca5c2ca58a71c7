"""`k_factor`, and its quick way for the commonest request. It imports as little as it can."""

from __future__ import annotations

from ._stored.grids import FACTOR_TABLES, grid
from ._stored.interpolants import Interpolant, interpolant

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._base.arguments import Number

_EXACT = "exact"
# By sides, coverage, confidence and n. Only stored levels enter, so there are at most 40 columns.
_stored: dict[int, dict[float, dict[float, dict[float, float]]]] = {}
_interpolants: dict[int, Interpolant] = {}


def _load(sides: int) -> dict[float, dict[float, dict[float, float]]]:
    table = grid(FACTOR_TABLES["exact", sides])
    _interpolants[sides] = interpolant(sides)
    _stored[sides] = {coverage: {} for coverage in table.coverages}
    return _stored[sides]


def _load_coverage(sides: int, coverage: float) -> dict[float, dict[float, float]]:
    table = grid(FACTOR_TABLES["exact", sides])
    sizes = [int(n) if n < 1e9 else n for n, _ in table.rows]
    columns = {confidence: dict(zip(sizes, table.column(coverage, confidence))) for confidence in table.confidences}
    _stored[sides][coverage] = columns
    return columns


def k_factor(
    n: Number, *, coverage: Number, confidence: Number, sides: int = 2, method: str = "exact", df: Number | None = None
) -> float:
    """The k for which mean ± k·s covers `coverage` of a normal population with this `confidence`.

    With `sides=1` the limit is mean + k·s or mean − k·s alone. `df` is the degrees of freedom of s, n − 1
    by default; when it is given, n may be any effective sample size from 0.01. Either may be infinite.

    An exact factor is never too small, and too large by at most 1e-9·max(1, |k|).

    >>> round(k_factor(10, coverage=0.90, confidence=0.95, sides=1), 6)
    2.35464
    """
    if (
        type(n) is int
        and type(coverage) is float
        and type(confidence) is float
        and type(sides) is int
        and df is None
        and (method is _EXACT or (type(method) is str and method == _EXACT))
        and 0 < sides < 3
    ):
        columns = (_stored.get(sides) or _load(sides)).get(coverage)
        if columns is not None:
            column = (columns or _load_coverage(sides, coverage)).get(confidence)
            if column is not None and n in column:
                return column[n]
        # At P = γ = 0.5 a one-sided factor is exactly 0, which the general way knows.
        if 2 <= n <= 1_000_000_000 and (sides == 2 or coverage + confidence > 1.0):
            found = _interpolants[sides].factor(n, coverage, confidence)
            if found is not None:
                return found[0]
    from ._factors.normal import explain

    return explain(n, coverage=coverage, confidence=confidence, sides=sides, method=method, df=df).value
