"""A table as text, Markdown or CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence

from .document import Group, Sheet
from .markup import Prose, as_text, markdown_text
from .sheets import Printed, axis_text, in_fives, split_to_fit
from .templating import render

_TEXT_WIDTH = 110


def _head(group: Group, decimal_comma: bool) -> str:
    return ": ".join(filter(None, [group.name, as_text(group.head, decimal_comma)]))


def _lines(sheet: Sheet, decimal_comma: bool) -> list[str]:
    """The spanning heads, the column heads, and then the rows, aligned."""
    corner = as_text(sheet.down) + (f" \\ {as_text(sheet.across)}" if sheet.across else "")
    blocks = [["", corner, *sheet.stubs]]
    for group in sheet.groups:
        columns = [[as_text(column.head, decimal_comma), *column.cells] for column in group.columns]
        widths = [max(map(len, column)) for column in columns]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in zip(*columns)]
        blocks.append([f" {_head(group, decimal_comma)} ".center(len(lines[0]), "-"), *lines])
    widths = [max(map(len, block)) for block in blocks]
    return ["    ".join(map(str.rjust, row, widths)).rstrip() for row in zip(*blocks)]


def to_text(sheets: Sequence[Sheet], decimal_comma: bool) -> str:
    def fits(sheet: Sheet) -> bool:
        return len(_lines(sheet, decimal_comma)[1]) <= _TEXT_WIDTH

    def escape(value: object) -> object:
        return as_text(value, decimal_comma) if isinstance(value, Prose) else value

    parts = [(part, _lines(part, decimal_comma)) for sheet in sheets for part in split_to_fit(sheet, fits)]
    blocks = [(part, lines[:2], "=" * len(lines[1]), in_fives(lines[2:])) for part, lines in parts]
    return render("table.txt.j2", escape, None, blocks=blocks)


def to_markdown(sheets: Sequence[Sheet], decimal_comma: bool) -> str:
    def escape(value: object) -> str:
        return markdown_text(as_text(value, decimal_comma) if isinstance(value, Prose) else str(value))

    def heads(sheet: Sheet) -> list[str]:
        symbol = f"{as_text(sheet.across)} = " if sheet.across else ""
        return [
            f"{_head(group, decimal_comma)}; {symbol}{as_text(column.head, decimal_comma)}"
            for group in sheet.groups
            for column in group.columns
        ]

    parts = [part for sheet in sheets for part in split_to_fit(sheet, lambda part: len(part.columns) <= 10)]
    blocks = [(part, heads(part), zip(part.stubs, *(column.cells for column in part.columns))) for part in parts]
    return render("table.md.j2", escape, None, blocks=blocks)


def to_csv(printed: Printed, title: str | None, decimal_comma: bool) -> str:
    """One row a cell, for programs and spreadsheets. An impossible cell is empty."""
    table, output = printed.table, io.StringIO()
    writer = csv.writer(output, delimiter=";" if decimal_comma else ",", lineterminator="\n")
    if title is not None:
        # A spreadsheet would run a cell that starts like a formula; quotes hold it together under any delimiter.
        text = "'" + title if title.lstrip().startswith(("=", "+", "-", "@")) else title
        csv.writer(output, quoting=csv.QUOTE_ALL, lineterminator="\n").writerow([text])
    writer.writerow([*table.axes, *(value.removesuffix("_digits") for value in table.layout.values)])
    for point in table.points():
        cells = [axis_text(axis, value) for axis, value in point.items()]
        cells += [printed.text(point, value) for value in table.layout.values]
        writer.writerow([cell.replace(".", ",") for cell in cells] if decimal_comma else cells)
    return output.getvalue()
