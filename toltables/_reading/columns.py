"""Yields the chosen columns of a file, row by row, and says what it assumed and what it skipped."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice

from .._base.errors import InputError
from .._base.wording import counted
from .cells import NumberReader, is_missing, is_non_detect, tidy
from .layout import Options, check_header, find_column, find_layout, only_numeric_column, split
from .text import lines_of

SAMPLE_LINES = 200
_SUMMARY_LABELS = {"total", "sum", "mean", "average", "median", "sd", "stdev", "std", "min", "max", "count"}


class ColumnReader:
    """Iterate for each row's numbers; `labels` then holds that row's labels.

    `columns` maps a flag to the column that it names, or to None for the only numeric one. A `stream_size`
    says that the source may never end, and that no more than that many values may be waited for.
    """

    def __init__(
        self,
        source: io.BufferedReader,
        options: Options,
        columns: Mapping[str, str | None],
        note: Callable[[str], None],
        labels: Sequence[tuple[str, str]] = (),
        stream_size: int | None = None,
        censored: str = "",
    ) -> None:
        lines = lines_of(source, options.encoding, endless=stream_size is not None)
        sample = self._sample(lines, min(SAMPLE_LINES, stream_size or SAMPLE_LINES), options.header or 0)
        choices = [*columns.values(), *(choice for _, choice in labels)]
        self._layout = layout = find_layout(sample, options, choices)
        self._labelled = taken = [find_column(layout, choice, flag) for flag, choice in labels]
        self._indices = [
            only_numeric_column(layout, taken) if choice is None else find_column(layout, choice, flag)
            for flag, choice in columns.items()
        ]
        if len({*self._indices, *taken}) < len(choices):
            raise InputError(f"{' and '.join([*columns, *(flag for flag, _ in labels)])} name the same column")
        if options.header is None and all(choice is None or choice.isdecimal() for choice in choices):
            check_header(layout, self._indices)
        cells = [cell for index in self._indices for cell in layout.column(index)]
        self._numbers = NumberReader(options.decimal_mark, cells, layout.delimiter == ";", censored)
        self._first_line = layout.header.line if layout.header else layout.data[0].line - 1
        self._lines = islice(chain(sample, lines), self._first_line, None)
        self._rows = split(self._lines, layout.delimiter, strict=True)
        self._note, self._stated_mark = note, options.decimal_mark
        self.skipped = self.censored = 0
        self.labels: tuple[str, ...] = ()
        self.names = [tidy(layout.header.cells[index]) if layout.header else "" for index in self._indices]
        if layout.header and (layout.titles or None in columns.values()):
            above = f", below {counted(len(layout.titles), 'line')} of title" if layout.titles else ""
            read = " and ".join(map(layout.label, self._indices))
            note(f"note: reading column {read} under the header on line {layout.header.line}{above}")

    @staticmethod
    def _sample(lines: Iterator[str], wanted: int, header: int) -> list[str]:
        """Lines until `wanted` have a digit in them, so that a stream is never read past its last value."""
        sample, with_digits = [], 0
        for line in lines:
            sample.append(line)
            with_digits += len(sample) > header and any(digit in line for digit in "0123456789")
            if with_digits >= wanted or len(sample) >= 10 * SAMPLE_LINES:
                break
        return sample

    @property
    def label(self) -> str:
        return "/".join(self.labels)

    @property
    def line(self) -> int:
        """The line of the row last read."""
        return self._first_line + int(self._rows.line_num)  # type: ignore[attr-defined]

    def __iter__(self) -> Iterator[list[float]]:
        width, indices, numbers = self._layout.width, self._indices, self._numbers
        blanks, last = 0, [""]
        try:
            for cells in self._rows:
                # Nearly every row is plain numbers; whatever is not takes the careful way.
                row: list[float] | None = []
                try:
                    for index in indices:
                        cell, mark = cells[index], numbers.mark
                        value = float(cell.replace(",", ".") if mark == "," else cell)
                        if value - value != 0 or "_" in cell or (mark != "." and "." in cell):
                            raise ValueError
                        row.append(value)  # type: ignore[union-attr]
                    if len(cells) != width:
                        raise ValueError
                except (ValueError, IndexError):
                    if not any(tidy(cell).strip("\x1a") for cell in cells):
                        blanks += width == 1  # in a single column, a blank row is an empty cell
                        continue
                    row = self._careful_row(cells)
                self.skipped += blanks + (row is None)
                blanks, last = 0, cells
                if row is not None:
                    if self._labelled:
                        self.labels = tuple(self._label(cells, index) for index in self._labelled)
                    yield row
        except csv.Error as error:
            raise InputError(f"line {self.line}: a quoted cell is not closed properly ({error})") from None
        if width > 1 and 0 not in self._labelled and tidy(last[0]).lower().rstrip(":") in _SUMMARY_LABELS:
            self._note(f"warning: the last row is labelled {tidy(last[0])!r} and was read as data")

    def _careful_row(self, cells: list[str]) -> list[float] | None:
        width = self._layout.width
        try:
            if any(map(tidy, cells[width:])):
                raise InputError(
                    f"it has {len(cells)} cells where the file has {width}; "
                    "quote a number that has a comma in it, or give --delimiter"
                )
            if len(cells) <= max(self._indices) and not all(map(is_missing, cells)):
                raise InputError(f"it has {counted(len(cells), 'cell')} where the file has {width}")
            values = [self._numbers.read(cells[index]) if index < len(cells) else None for index in self._indices]
        except InputError as error:
            raise InputError(f"line {self.line}: {error}") from None
        if None in values:
            return None
        self.censored += any(is_non_detect(cells[index]) for index in self._indices)
        return [value for value in values if value is not None]

    def _label(self, cells: list[str], index: int) -> str:
        label = tidy(cells[index]) if index < len(cells) else ""
        if not label:
            raise InputError(f"line {self.line}: the value has no group in column {self._layout.label(index)}")
        return label

    def fields(self) -> dict[str, object]:
        """What a result in JSON says of the reading."""
        return {"skipped": self.skipped}

    def report(self) -> None:
        """Say what was skipped, and what was inferred."""
        if self._numbers.mark == "," and self._stated_mark is None:
            self._note("note: commas were read as decimal marks")
        if self.skipped:
            unit = "value" if len(self._indices) == 1 else "row"
            self._note(f"note: skipped {counted(self.skipped, unit)}: empty or NA")
