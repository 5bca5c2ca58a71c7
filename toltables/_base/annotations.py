"""The types in the overloads of the functions that broadcast. Only type checkers import this."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, Union

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray
    from pandas import Series  # type: ignore[import-untyped, unused-ignore]

    class Scalar(Protocol):
        """One number. An array has `__float__` too, but cannot be rounded."""

        def __float__(self) -> float: ...
        def __round__(self) -> int: ...

    class _Column(Protocol):
        def to_frame(self) -> Any: ...

    # Each of these also admits what the one before it does.
    Listed = Union[Scalar, Sequence[Scalar]]
    Arrayed = Union[Listed, NDArray[Any]]
    Labelled = Union[Arrayed, _Column]

    FloatArray = NDArray[float64]
    FloatSeries = Series[float]
