"""What the families' worked examples share. Each is computed from a cell as it is printed."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from toltables._base.rounding import percent

from ..table import Point
from .document import Paragraph
from .markup import Prose
from .sheets import Printed, equation

Example = Callable[[Printed, Point, Mapping[str, str]], str]  # given each axis as an equation

_PREFERRED = {"n": 20, "coverage": 0.90, "confidence": 0.95, "sides": 2}


def claim(point: Point, where: str, nominal: bool = False) -> str:
    return (
        f"With {'a nominal ' * nominal}{percent(point['confidence'])} confidence, "
        f"at least {percent(point['coverage'])} of the population lies {where}"
    )


def worked_example(printed: Printed, write: Example, **preferred: float) -> list[Paragraph]:
    """One paragraph on the printed cell nearest to the preferred values; none if every cell is impossible."""
    wanted = {**_PREFERRED, **preferred}

    def distance(point: Point) -> float:
        return sum(abs(float(point[axis]) - at) / (at or 1) for axis, at in wanted.items() if axis in point)

    for point in sorted(printed.table.points(), key=distance):
        if printed.text(point):
            equations = {axis: equation(printed.table, axis, value) for axis, value in point.items()}
            return [Paragraph(Prose(write(printed, point, equations)), "Example.")]
    return []
