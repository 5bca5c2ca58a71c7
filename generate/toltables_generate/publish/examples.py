"""A worked example for each table, computed from a cell as it is printed."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal

import toltables
from toltables._base.rounding import achieved_percent, fixed, percent, plain
from toltables._base.wording import counted, extreme

from ..table import Kind, Point
from .document import Paragraph
from .markup import Prose
from .sheets import Printed, equation

# The example uses the printed cell nearest to this one.
_PREFERRED = {"n": 20, "m": 4, "df": 10, "leverage": 0.2, "coverage": 0.90, "confidence": 0.95, "order": 2, "sides": 2}
_MEAN, _SD = Decimal("50.20"), Decimal("1.30")
_SMALLEST, _INNER = Decimal("96.0"), Decimal("101.5")


def _claim(point: Point, where: str, nominal: bool = False) -> str:
    return (
        f"With {'a nominal ' * nominal}{percent(point['confidence'])} confidence, "
        f"at least {percent(point['coverage'])} of the population lies {where}"
    )


def _normal(printed: Printed, point: Point, at: Mapping[str, str]) -> str:
    table, k = printed.table, Decimal(printed.text(point))
    if "leverage" in point:
        given = f"A fit with {at['df']} and $s={_SD}$ gives {_MEAN} at an $x$ where {at['leverage']}."
    elif "m" in point:
        given = rf"Of {at['m']} samples of {at['n']} with a pooled $s={_SD}$, one has $\bar{{x}}={_MEAN}$."
    else:
        given = rf"A sample of {at['n']} has $\bar{{x}}={_MEAN}$ and $s={_SD}$."
    lower, upper = f"${fixed(_MEAN - k * _SD, 2, 'down')}$", f"${fixed(_MEAN + k * _SD, 2, 'up')}$"
    where = f"between {lower} and {upper}" if table.sides == 2 else f"below {upper}"
    text = (
        f"{given} At {at['coverage']} and {at['confidence']} "
        f"the table gives $k={k}$, so $ks={fixed(k * _SD, 4, 'nearest')}$. "
        f"{_claim(point, where, table.method == 'wald-wolfowitz')}, rounding outward."
    )
    if table.method == "equal-tailed":
        text += f" At most {percent((1 - point['coverage']) / 2)} lies beyond either limit."
    if table.method == "wald-wolfowitz" and k > 0:
        true = toltables.k_confidence(point["n"], k, coverage=point["coverage"])
        text += f" The true confidence is {achieved_percent(true)}."
    return text


def _wilks_claim(point: Point, n: int, order: int) -> str:
    sides, low, high = int(point["sides"]), extreme(order, "smallest"), extreme(order, "largest")
    achieved = toltables.wilks_confidence(n, coverage=point["coverage"], sides=sides, order=order)
    where = f"between the {low} and the {high}" if sides == 2 else f"below the {high}"
    return f"{_claim(point, where)} of the {n} values. The confidence achieved is {achieved_percent(achieved)}."


def _wilks_size(printed: Printed, point: Point, at: Mapping[str, str]) -> str:
    n, order = int(printed.text(point)), int(point["order"])
    return (
        f"To set aside {counted(order - 1, 'extreme value')} on {'each' if point['sides'] == 2 else 'one'} side, "
        f"take {at['order']}. At {at['coverage']} and "
        f"{at['confidence']} the table gives $n={n}$. {_wilks_claim(point, n, order)}"
    )


def _wilks_order(printed: Printed, point: Point, at: Mapping[str, str]) -> str:
    order = int(printed.text(point))
    return f"For {at['n']}, {at['coverage']} and {at['confidence']} the table gives $r={order}$. " + _wilks_claim(
        point, int(point["n"]), order
    )


def _hanson_koopmans(printed: Printed, point: Point, at: Mapping[str, str]) -> str:
    j, k = printed.text(point, "j"), Decimal(printed.text(point))
    limit = fixed(_INNER - k * (_INNER - _SMALLEST), 1, "down")
    return (
        f"For {at['n']}, {at['coverage']} and "
        f"{at['confidence']} the table gives $j={j}$ and $k={k}$. Say that "
        f"$x_{{(1)}}={_SMALLEST}$ and $x_{{({j})}}={_INNER}$. "
        rf"{_claim(point, 'above')} ${_INNER}-{k}\times {plain(_INNER - _SMALLEST)}$, or ${limit}$, rounding down."
    )


_EXAMPLES: dict[Kind, Callable[[Printed, Point, Mapping[str, str]], str]] = {
    "normal": _normal,
    "wilks-size": _wilks_size,
    "wilks-order": _wilks_order,
    "hanson-koopmans": _hanson_koopmans,
}


def worked_example(printed: Printed) -> list[Paragraph]:
    """One paragraph; none if every cell is impossible."""
    preferred = {**_PREFERRED, "n": 150} if printed.table.kind == "wilks-order" else _PREFERRED

    def distance(point: Point) -> float:
        return sum(abs(float(value) / preferred[axis] - 1) for axis, value in point.items())

    for point in sorted(printed.table.points(), key=distance):
        if printed.text(point):
            equations = {axis: equation(printed.table, axis, value) for axis, value in point.items()}
            return [Paragraph(Prose(_EXAMPLES[printed.table.kind](printed, point, equations)), "Example.")]
    return []
