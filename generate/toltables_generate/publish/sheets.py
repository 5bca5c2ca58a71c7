"""Arranges a table's rows into sheets of finished text, and splits sheets that are too wide."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from toltables._base.axes import AXES
from toltables._base.rounding import fixed, plain
from toltables._base.wording import counted, method_phrase, sided

from ..table import Point, Row, Table
from .document import IMPOSSIBLE, Column, Group, Sheet
from .markup import Prose

Part = TypeVar("Part")

_MOST_COLUMNS = 60  # more than any page holds


@dataclass(frozen=True)
class Printed:
    """A table as the user wants it, with a row for each of its cells."""

    table: Table
    rows: Sequence[Row]
    digest: str
    computed: int  # how many of the cells are not among the stored ones

    @cached_property
    def _by_key(self) -> Mapping[tuple[float, ...], Row]:
        return {self.table.key(row): row for row in self.rows}

    def row(self, point: Point) -> Row:
        return self._by_key[self.table.key(point)]

    def text(self, point: Point, column: str | None = None) -> str:
        """A cell as it prints, in ASCII, or "" if it is impossible."""
        row, column = self._by_key.get(self.table.key(point)), column or self.table.layout.values[-1]
        if row is None or row[column] in (0, None):
            return ""
        if column.endswith("_digits"):
            return fixed(row[column], self.table.decimals, self.table.direction(column))
        return str(row[column])


def axis_text(axis: str, value: Decimal) -> str:
    """A value on an axis; levels keep two decimals, as in 0.90."""
    text = plain(value)
    if AXES[axis].fractional:
        return f"{value:.{max(2, len(text.partition('.')[2]))}f}"
    return text


def typeset(number: str, decimal_comma: bool) -> str:
    """A number with true signs."""
    text = number.replace("-", "−").replace("inf", "∞") or IMPOSSIBLE
    return text.replace(".", ",") if decimal_comma else text


def equation(table: Table, axis: str, value: Decimal) -> str:
    return f"${table.symbol(axis)[0]}={axis_text(axis, value).replace('inf', chr(92) + 'infty')}$"


def rounding_note(table: Table) -> str:
    if not table.holds_factors:
        return "Exact whole numbers."
    ways = {column: table.direction(column).replace("nearest", "to nearest") for column in table.digit_columns}
    places = counted(table.decimals, "decimal")
    if len(set(ways.values())) == 1:
        return f"Rounded {ways[table.digit_columns[0]]} at {places}."
    return f"Rounded at {places}: {', '.join(f'${table.symbol(column)[0]}$ {way}' for column, way in ways.items())}."


def _subtitle(table: Table, fixed_axes: Point) -> Prose:
    layout, sides = table.layout, int(fixed_axes.get("sides", table.sides or 0))

    def named(columns: Sequence[str | None]) -> str:
        return ", ".join(f"{table.symbol(column)[1]} ${table.symbol(column)[0]}$" for column in columns if column)

    text = table.subtitle or (
        f"{table.method_words or method_phrase(table.method)}: "
        f"{named(layout.values)} by {named([layout.down, *layout.spanning, layout.across])}"
    )
    text = f"{sided(sides)}, {text}" if sides else text
    levels = [
        f"{table.symbol(axis)[1]} {equation(table, axis, at)}" for axis, at in fixed_axes.items() if axis != "sides"
    ]
    return Prose("; ".join([text[0].upper() + text[1:], *levels]))


def sheets_of(printed: Printed, data_version: str, decimal_comma: bool) -> list[Sheet]:
    """A sheet for each value of the axes that the layout does not place, as wide as it comes."""
    table, layout = printed.table, printed.table.layout
    downs = table.axes[layout.down]

    def combinations(axes: Sequence[str]) -> list[dict[str, Decimal]]:
        return [dict(zip(axes, values)) for values in itertools.product(*(table.axes[axis] for axis in axes))]

    def column(head: str, place: Point, value: str | None = None) -> Column:
        cells = [typeset(printed.text({**place, layout.down: down}, value), decimal_comma) for down in downs]
        return Column(Prose(head), cells)

    def group(place: Point) -> Group:
        if layout.across is None:
            columns = [column(f"${table.symbol(value)[0]}$", place, value) for value in layout.values]
        else:
            axis = layout.across
            columns = [column(axis_text(axis, value), {**place, axis: value}) for value in table.axes[axis]]
        head = ("; " if decimal_comma else ", ").join(equation(table, axis, place[axis]) for axis in layout.spanning)
        name = (layout.names or {}).get(tuple(float(place[axis]) for axis in layout.spanning), "")
        return Group(Prose(head), columns, name)

    trace = f"Data version {data_version}; {table.name} digest {printed.digest[:12]}"
    trace += f"; {printed.computed} cells computed for this print." if printed.computed else "."
    sheets, both_sides = [], len(table.axes.get("sides", ())) > 1
    for place in combinations(
        [axis for axis in table.axes if axis not in (layout.down, *layout.spanning, layout.across)]
    ):
        groups = [group({**place, **spanned}) for spanned in combinations(layout.spanning)]
        has_gaps = any(IMPOSSIBLE in column.cells for each in groups for column in each.columns)
        sheets.append(
            Sheet(
                title=f"{table.caption}: {sided(int(place['sides']))}" if both_sides else table.caption,
                subtitle=_subtitle(table, place),
                down=Prose(f"${table.symbol(layout.down)[0]}$"),
                down_name=table.symbol(layout.down)[1],
                across=Prose(f"${table.symbol(layout.across)[0]}$") if layout.across else None,
                stubs=[typeset(axis_text(layout.down, down), decimal_comma) for down in downs],
                groups=groups,
                notes=Prose(rounding_note(table) + f" A dash ({IMPOSSIBLE}) means that {layout.gap}." * has_gaps),
                trace=trace,
            )
        )
    return sheets


def _even_parts(items: Sequence[Part], fits: Callable[[Sequence[Part]], bool]) -> list[Sequence[Part]]:
    """The fewest parts that all fit, as equal as can be; at worst, one item to a part."""
    sizes = {math.ceil(len(items) / count) for count in range(1, len(items) + 1)}
    for size in sorted((size for size in sizes if size <= _MOST_COLUMNS), reverse=True):
        parts = [items[start : start + size] for start in range(0, len(items), size)]
        if all(map(fits, parts)):
            break
    return parts


def split_to_fit(sheet: Sheet, fits: Callable[[Sheet], bool]) -> list[Sheet]:
    """Narrower sheets that keep groups whole where they can; each repeats the stubs."""

    def groups_fit(groups: Sequence[Group]) -> bool:
        return fits(replace(sheet, groups=groups))

    def pieces(group: Group) -> list[Group]:
        parts = _even_parts(group.columns, lambda columns: groups_fit([replace(group, columns=columns)]))
        return [replace(group, columns=columns) for columns in parts]

    groups = [piece for group in sheet.groups for piece in pieces(group)]
    return [replace(sheet, groups=part) for part in _even_parts(groups, groups_fit)]


def in_fives(rows: Sequence[Part]) -> list[Sequence[Part]]:
    """Runs of five rows, between which a gap goes."""
    return [rows[start : start + 5] for start in range(0, len(rows), 5)]
