"""What a printed document is made of, whatever its format."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Union

from .markup import Prose

if TYPE_CHECKING:
    from .figures import Drawing

IMPOSSIBLE = "—"
PAPERS = ("a4", "letter")


@dataclass(frozen=True)
class Column:
    head: Prose
    cells: Sequence[str]


@dataclass(frozen=True)
class Group:
    """Columns under one spanning head."""

    head: Prose
    columns: Sequence[Column]
    name: str = ""


@dataclass(frozen=True)
class Sheet:
    """A block of a table with all that it needs to stand alone. Numbers are finished text."""

    kind: ClassVar[str] = "sheet"
    title: str
    subtitle: Prose
    down: Prose  # the symbol of the rows
    down_name: str  # and what it stands for
    across: Prose | None  # the symbol of the columns
    stubs: Sequence[str]
    groups: Sequence[Group]
    notes: Prose
    trace: str

    @property
    def columns(self) -> list[Column]:
        return [column for group in self.groups for column in group.columns]


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: Prose
    lead: str = ""  # a run-in heading


@dataclass(frozen=True)
class Formula:
    kind: ClassVar[str] = "formula"
    source: str


@dataclass(frozen=True)
class Figure:
    kind: ClassVar[str] = "figure"
    name: str
    caption: Prose
    description: str  # for those who cannot see it
    drawing: Drawing


@dataclass(frozen=True)
class Link:
    """A reference to a chapter."""

    anchor: str
    text: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Listing:
    """A small table within the text."""

    kind: ClassVar[str] = "listing"
    caption: Prose
    heads: Sequence[str]
    alignment: str  # a letter for each column: l, r, or p for text that wraps
    rows: Sequence[Sequence[Prose | Link | Code | str]]


Block = Union[Sheet, Paragraph, Formula, Figure, Listing]


@dataclass(frozen=True)
class Chapter:
    anchor: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    title: str
    chapters: Sequence[Chapter]
    data_version: str
    subtitle: str = ""
    publisher: str = ""
    paper: str = "a4"
    decimal_comma: bool = False
    book: bool = True  # with a title page, contents and chapter headings; otherwise the tables alone
    banner: bool = False  # whether tables alone have the document's title above them
