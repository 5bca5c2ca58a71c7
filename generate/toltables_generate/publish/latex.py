"""A document as LaTeX. Widths are worked out here, in points, so that no line is overfull."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from .document import IMPOSSIBLE, Code, Column, Document, Formula, Group, Link, Sheet
from .markup import Prose, as_latex, as_text, latex_text, pdf_string
from .sheets import in_fives, split_to_fit
from .templating import render

_TEXT_WIDTH = {"a4": 483.0, "letter": 500.0}  # between the margins that preamble.tex.j2 sets
_TEXT_HEIGHT = {"a4": 736.0, "letter": 686.0}
_FRAGMENT_WIDTH = 340.0  # the narrowest of LaTeX's standard classes has 345
_GLYPHS = {".": 2.6, ",": 2.6, " ": 3.1, "−": 7.2, "=": 7.2, "∞": 9.3, IMPOSSIBLE: 9.3, "P": 7.3, "N": 8.4, "m": 8.2}
_DIGIT = 4.65  # in Latin Modern at 9 pt; letters are a little wider
_LEAST_PADDING, _MOST_PADDING = 3.0, 11.0  # on each side of a column
_LEAST_LEADING, _MOST_LEADING, _GAP = 10.2, 13.0, 4.5
_HEAD_AND_FOOT, _STACKED_HEAD = 104.0, 22.0
_PAGE_ROWS = 50
# siunitx takes 1.5 ms a cell on every pass. Past this, columns are set flush right, which aligns the
# points just the same, because every cell of a column has the same number of decimals.
_MOST_SIUNITX_CELLS = 4000


class _Block(NamedTuple):
    """One longtable, ready for the template."""

    sheet: Sheet
    columns: Markup
    span: int  # the number of columns
    padding: str
    long_notes: bool
    leading: str
    room: str  # that it needs on the page, or else it starts a new one
    heads: list[Markup]
    runs: list[Sequence[Markup]]


def _width(text: str) -> float:
    return sum(_GLYPHS.get(glyph, _DIGIT if glyph.isdigit() else 5.4) for glyph in text)


def _column_width(column: Column) -> float:
    return max(
        _width(as_text(column.head)),
        _width(max(column.cells, key=len)) + 2.6 * any("−" in cell for cell in column.cells),
        9.3,
    )


def _head_lines(sheet: Sheet, group: Group) -> list[Prose]:
    """A spanning head, stacked where its columns are too few to carry it on one line."""
    if sheet.across is not None:
        return [group.head]
    parts = group.head.source.replace("; ", ", ").split(", ")
    return [Prose(part) for part in [group.name, *parts] if part]


def _sheet_width(sheet: Sheet, padding: float) -> float:
    corner = as_text(sheet.down) + (f" \\ {as_text(sheet.across)}" if sheet.across else "")
    total = max(_width(corner), _width(max(sheet.stubs, key=len))) + 2 * padding
    for group in sheet.groups:
        columns = sum(_column_width(column) + 2 * padding for column in group.columns)
        head = max(_width(as_text(line)) for line in _head_lines(sheet, group)) + 2 * padding
        total += max(columns, head) + padding  # the last is the space between groups
    return total


class _Typesetter:
    def __init__(self, document: Document, fragment: bool) -> None:
        self._comma, self._fragment = document.decimal_comma, fragment
        self._page_width = _FRAGMENT_WIDTH if fragment else _TEXT_WIDTH[document.paper]
        self._page_height, self._roomy = _TEXT_HEIGHT[document.paper], not (fragment or document.banner)
        sheets = [block for chapter in document.chapters for block in chapter.blocks if isinstance(block, Sheet)]
        self._siunitx = sum(len(sheet.stubs) * len(sheet.columns) for sheet in sheets) <= _MOST_SIUNITX_CELLS

    def escape(self, value: object) -> str:
        """What a template prints for a value."""
        if isinstance(value, Prose):
            return as_latex(value, self._comma)
        if isinstance(value, Formula):
            return as_latex(Prose(f"${value.source}$"), self._comma).strip("$")
        if isinstance(value, Link):
            return rf"\hyperref[{value.anchor}]{{{latex_text(value.text)}}}, page~\pageref{{{value.anchor}}}"
        if isinstance(value, Code):
            return rf"{{\footnotesize\ttfamily {latex_text(value.text)}}}"
        return str(value) if isinstance(value, Markup) else latex_text(str(value))

    def blocks(self, sheet: Sheet) -> list[_Block]:
        narrow = split_to_fit(sheet, lambda part: _sheet_width(part, _LEAST_PADDING) <= self._page_width)
        return [self._block(panels) for part in narrow for panels in self._fold(part)]

    def _fold(self, sheet: Sheet) -> list[list[Sheet]]:
        """A long narrow sheet goes side by side with itself, a page at a time."""
        abreast = int(self._page_width // (_sheet_width(sheet, _LEAST_PADDING) + 4 * _LEAST_PADDING))
        if self._fragment or abreast < 2 or len(sheet.stubs) <= _PAGE_ROWS:
            return [[sheet]]
        page_rows = _PAGE_ROWS - 5 * (len(sheet.title) > 70)
        pages = math.ceil(len(sheet.stubs) / (abreast * page_rows))
        count = min(pages * abreast, math.ceil(len(sheet.stubs) / page_rows))
        height = 5 * math.ceil(len(sheet.stubs) / count / 5)

        def panel(rows: slice) -> Sheet:
            def cut(group: Group) -> Group:
                return replace(group, columns=[replace(each, cells=each.cells[rows]) for each in group.columns])

            groups = list(map(cut, sheet.groups))
            filled = [group for group in groups if any(set(each.cells) != {IMPOSSIBLE} for each in group.columns)]
            return replace(sheet, stubs=sheet.stubs[rows], groups=filled or groups)

        panels = [panel(slice(start, start + height)) for start in range(0, len(sheet.stubs), height)]
        return [panels[start : start + abreast] for start in range(0, len(panels), abreast)]

    def _cell(self, text: str) -> str:
        if text in (IMPOSSIBLE, "∞"):
            return r"{\textemdash}" if text == IMPOSSIBLE else r"{$\infty$}"
        return text.replace("−", "-").replace(",", ".") if self._siunitx else text.replace("−", "$-$")

    def _column_type(self, column: Column) -> str:
        numbers = [cell.replace(",", ".").partition(".") for cell in column.cells if cell != IMPOSSIBLE]
        if not self._siunitx or not numbers:
            return "r"
        sign = "-" if any(whole.startswith("−") for whole, _, _ in numbers) else ""
        digits = max(len(whole.lstrip("−")) for whole, _, _ in numbers)
        return f"S[table-format={sign}{digits}.{len(numbers[0][2])}]"

    def _heads(self, panels: Sequence[Sheet]) -> list[str]:
        spans, rules, leaves, at = [], [], [], 1
        for sheet in panels:
            if sheet is not panels[0]:  # an empty column parts the panels
                spans.append("")
                leaves.append("")
            spans.append("")
            leaves.append(
                self.escape(sheet.down) + (rf"\,$\backslash$\,{self.escape(sheet.across)}" if sheet.across else "")
            )
            for group in sheet.groups:
                lines = [self.escape(line) for line in _head_lines(sheet, group)]
                head = lines[0] if len(lines) == 1 else r"\shortstack{" + r"\\".join(lines) + "}"
                spans += ["", rf"\multicolumn{{{len(group.columns)}}}{{c}}{{{head}}}"]
                rules.append(rf"\cmidrule(lr){{{at + 2}-{at + 1 + len(group.columns)}}}")
                leaves += ["", *(self._leaf(column) for column in group.columns)]
                at += 1 + len(group.columns)
            at += 2
        return [" & ".join(spans) + r" \\", "".join(rules), " & ".join(leaves) + r" \\"]

    def _leaf(self, column: Column) -> str:
        has_decimals = any(mark in cell for cell in column.cells for mark in ".,")
        return rf"\multicolumn{{1}}{{{'c' if has_decimals or self._siunitx else 'r'}}}{{{self.escape(column.head)}}}"

    def _row(self, panels: Sequence[Sheet], index: int) -> Markup:
        cells = []
        for sheet in panels:
            if index < len(sheet.stubs):
                cells += [""] * (sheet is not panels[0]) + [sheet.stubs[index].replace("∞", r"$\infty$")]
                for group in sheet.groups:
                    cells += ["", *(self._cell(column.cells[index]) for column in group.columns)]
        return Markup("&".join(cells))

    def _block(self, panels: Sequence[Sheet]) -> _Block:
        def width(padding: float) -> float:
            return sum(_sheet_width(sheet, padding) for sheet in panels) + 4 * padding * (len(panels) - 1)

        padding = _MOST_PADDING
        while padding > _LEAST_PADDING and width(padding) > self._page_width:
            padding -= 0.25
        # An empty column parts the groups: it has its left padding alone.
        types = [
            "r" + "".join("c@{}" + "".join(map(self._column_type, group.columns)) for group in sheet.groups)
            for sheet in panels
        ]
        rows = len(panels[0].stubs)
        # Rows open up until a page holds fifty of them, or two short tables; a card stays close-set.
        page_rows, around = min(rows, _PAGE_ROWS), _HEAD_AND_FOOT + _STACKED_HEAD * (panels[0].across is None)
        height = self._page_height / 2 - 14 if rows <= 20 else self._page_height
        leading = min((height - around) / page_rows - _GAP / 5, _MOST_LEADING) if self._roomy else _LEAST_LEADING
        leading = max(leading, _LEAST_LEADING)
        needed = around + page_rows * (leading + _GAP / 5) - 20
        return _Block(
            sheet=panels[0],
            columns=Markup(r"p{2\tabcolsep}".join(types)),
            span=sum(2 + len(sheet.groups) + len(sheet.columns) for sheet in panels) - 1,
            padding=f"{padding:.2f}pt",
            leading=f"{leading:.2f}",
            long_notes=len(panels[0].notes.source) > 50,
            room=f"{needed:.0f}pt",
            heads=list(map(Markup, self._heads(panels))),
            runs=in_fives([self._row(panels, index) for index in range(rows)]),
        )


def to_latex(document: Document, overrides: Path | None = None, fragment: bool = False) -> str:
    """A whole document, or a fragment for `\\input`. Figures are expected in `figures/` beside it."""
    typesetter = _Typesetter(document, fragment)
    return render(
        "fragment.tex.j2" if fragment else "document.tex.j2",
        typesetter.escape,
        overrides,
        document=document,
        fragment=fragment,
        tables_of=typesetter.blocks,
        pdf_string=lambda text: Markup(pdf_string(text)),
        raw=Markup,
    )
