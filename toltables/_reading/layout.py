"""Works out a file's delimiter, header and columns from its first lines."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .._base.errors import InputError
from .cells import could_be_value, is_measurement, is_missing, marks_that_fit, tidy

ONE_COLUMN = "\x1f"  # a delimiter that no file has


class NoNumbers(InputError):
    """The input has no row of data."""


class Options(NamedTuple):
    """What the user says of a file; None leaves it to be worked out."""

    delimiter: str | None = None
    decimal_mark: str | None = None
    header: int | None = None  # its line, or 0 for none
    encoding: str | None = None


class Record(NamedTuple):
    line: int  # the last, if a quoted cell spans several
    cells: list[str]


class Layout(NamedTuple):
    delimiter: str
    header: Record | None
    titles: list[Record]
    data: list[Record]  # as far as the sample goes

    @property
    def width(self) -> int:
        return len(self.header.cells) if self.header else max(len(record.cells) for record in self.data)

    def column(self, index: int) -> list[str]:
        return [record.cells[index] for record in self.data if index < len(record.cells)]

    def label(self, index: int) -> str:
        name = tidy(self.header.cells[index]) if self.header else ""
        return f"{index + 1} ({name[:40]!r})" if name else str(index + 1)


def split(lines: Iterable[str], delimiter: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _records(lines: Sequence[str], delimiter: str) -> list[Record]:
    reader, records = split(lines, delimiter, strict=False), []
    try:
        for cells in reader:
            if any(map(tidy, cells)):
                records.append(Record(reader.line_num, cells))  # type: ignore[attr-defined]
    except csv.Error:
        pass  # reading in earnest will name the line
    return records


def _matches(record: Record, name: str) -> list[int]:
    """The cells that hold this name, in any letter case."""

    def folded(text: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", tidy(text)).casefold().split())

    return [index for index, cell in enumerate(record.cells) if folded(cell) == folded(name)]


def _header_index(records: Sequence[Record], names: Sequence[str]) -> int:
    """Which record is the header, or -1."""
    named = [index for index, record in enumerate(records) if names and all(_matches(record, name) for name in names)]
    if named:  # a title may repeat a column's name, but it has fewer cells than the header
        return max(named, key=lambda index: sum(map(bool, map(tidy, records[index].cells))))

    def pattern(record: Record) -> list[int]:
        return [index for index, cell in enumerate(record.cells) if is_measurement(cell)]

    def is_data(record: Record) -> bool:
        return bool(pattern(record)) or all(map(is_missing, record.cells))

    first_data = next((index for index, record in enumerate(records) if is_data(record)), len(records))
    # A title may hold a number, as in "Batch,42", if it is not shaped like the data and a full header follows.
    for index, record in enumerate(records[:-1]):
        if pattern(record) and pattern(record) == pattern(records[-1]):
            break
        full = len(record.cells) >= max(2, len(records[-1].cells)) and all(map(tidy, record.cells))
        if index > first_data and full and not any(map(could_be_value, record.cells)):
            return index
    return first_data - 1


def _with_delimiter(lines: Sequence[str], delimiter: str, header: int | None, names: Sequence[str]) -> Layout:
    records = _records(lines, delimiter)
    if header is None:
        index = _header_index(records, names)
    else:
        index = sum(record.line <= header for record in records) - 1
        if header and (index < 0 or records[index].line != header):
            raise InputError(f"--header {header} names a line that is blank or is not there")
    return Layout(delimiter, records[index] if index >= 0 else None, records[: max(index, 0)], records[index + 1 :])


def _likeliest_delimiter(lines: Sequence[str]) -> str:
    """The first under which most of the later lines hold a number."""

    def score(delimiter: str) -> float:
        records = _records(lines, delimiter)
        later = records[len(records) // 2 :]
        return sum(any(map(marks_that_fit, record.cells)) for record in later) / (len(later) or 1)

    return max((ONE_COLUMN, "\t", ";", "|", ","), key=score)


def find_layout(lines: list[str], options: Options, choices: Sequence[str | None]) -> Layout:
    """The layout of a file that starts with these lines, from which these columns are wanted."""
    names = [choice for choice in choices if choice and not choice.isdecimal()]
    delimiter = options.delimiter
    if lines and len(first := tidy(lines[0].rstrip("\n") + "$").strip('"')) == 6 and first.lower().startswith("sep="):
        delimiter, lines = delimiter or first[4], ["\n", *lines[1:]]  # Excel's own declaration
    layout = _with_delimiter(lines, delimiter or _likeliest_delimiter(lines), options.header, names)
    if delimiter is None and layout.delimiter == ONE_COLUMN and options.decimal_mark != ",":
        # Lines such as 1,5 are one number or two. The header tells, or the number of columns wanted.
        commas = _with_delimiter(lines, ",", options.header, names)
        if any(len(record.cells) > 1 for record in commas.data):
            several = len(choices) > 1 or any(choice and choice.isdecimal() and choice != "1" for choice in choices)
            if several or (commas.header and commas.width > 1):
                layout = commas
            elif not commas.header and options.decimal_mark is None:
                line = next(record.line for record in commas.data if len(record.cells) > 1)
                raise InputError(
                    f"line {line}: {tidy(lines[line - 1])[:60]!r} is ambiguous. Give --decimal-comma if the comma "
                    "is a decimal mark, --decimal-point if it sets off thousands, or --delimiter , and --column "
                    "if it parts columns"
                )
    if not layout.data:
        raise NoNumbers(
            "found no numbers; give one number a line, or columns parted by commas, semicolons or tabs "
            "(or by what --delimiter names)"
        )
    return layout


def _listing(layout: Layout, indices: Iterable[int]) -> str:
    return ", ".join(layout.label(index) for index in list(indices)[:20])


def find_column(layout: Layout, choice: str, flag: str) -> int:
    """The index of a column given by its name, in any letter case, or by its number."""
    matches = _matches(layout.header, choice) if layout.header else []
    if choice.isdecimal() and len(choice) < 9 and 1 <= int(choice) <= layout.width:
        return int(choice) - 1
    if len(matches) > 1:
        raise InputError(f"{flag} {choice!r} fits columns {_listing(layout, matches)}; give its number")
    if not matches:
        hint = "" if choice.isascii() else ". If the file is in a code page other than 1252, give --encoding"
        raise InputError(f"{flag} {choice!r} is not a column; there are {_listing(layout, range(layout.width))}{hint}")
    return matches[0]


def only_numeric_column(layout: Layout, taken: Sequence[int]) -> int:
    """The column to read when the user names none."""
    free = [index for index in range(layout.width) if index not in taken]
    numeric = [index for index in free if any(map(is_measurement, layout.column(index)))]
    if len(numeric or free) != 1:
        found = f"several hold numbers: {_listing(layout, numeric)}" if numeric else "none holds numbers"
        raise InputError(f"choose a column with --column, by name or number; {found}")
    return (numeric or free)[0]


def _could_be_header(record: Record, header: Record) -> bool:
    """Whether a supposed title could be the header, with a bad first row or a row of units below it."""
    if record.line != header.line - 1:
        return False
    if len(header.cells) > 1:
        filled = [[bool(tidy(cell)) for cell in each.cells[1:]] for each in (record, header)]
        return filled[0] == filled[1] and not any(map(is_measurement, record.cells))
    name = re.sub(r"[(\[].*[)\]]", "", tidy(record.cells[0]))  # without its unit
    return len(name.split()) < 3 and not re.search(r"^#|:|\b\d", name)


def check_header(layout: Layout, indices: Sequence[int]) -> None:
    """Refuse to guess where a first value may have been taken for the header, or the header for values."""
    if layout.header:
        suspects = [layout.header, *(title for title in layout.titles if is_measurement(title.cells[0]))]
        for record, index in ((record, index) for record in suspects for index in indices):
            if index < len(record.cells) and could_be_value(record.cells[index]):
                raise InputError(
                    f"line {record.line}: {tidy(record.cells[index])[:60]!r} is not a number. Correct it, or "
                    f"give --header {layout.header.line} if that line is the header"
                )
        if layout.titles and _could_be_header(layout.titles[-1], layout.header):
            line, cell = layout.header.line, tidy(layout.header.cells[indices[0]])
            raise InputError(
                f"line {line}: {cell[:60]!r} is not a number. Correct it, or give --header {line} if that line "
                f"is the header and line {line - 1} a title"
            )
        return
    first = layout.data[0]
    for index, cell in enumerate(first.cells):
        below = layout.column(index)[1:]
        if (
            index not in indices
            and below
            and not (could_be_value(cell) or is_missing(cell))
            and all(map(marks_that_fit, below))
        ):
            raise InputError(
                f"line {first.line} mixes names and numbers; give --header {first.line} if it is the header, "
                "or --header 0 if it is data"
            )
