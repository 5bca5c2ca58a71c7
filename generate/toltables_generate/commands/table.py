"""`toltables table`."""

from __future__ import annotations

import argparse
import itertools
import sys
from pathlib import Path

from toltables import InputError
from toltables._base.axes import AXES
from toltables._base.files import write_atomically
from toltables._base.streams import CHECK_FAILED, check_destination, deliver, deliver_text, note

from ..catalogue import TABLES
from ..publish import pdf
from ..publish.document import Chapter, Document
from ..publish.html import to_html
from ..publish.latex import to_latex
from ..publish.markup import Prose, as_text
from ..publish.plain import spelled, to_csv, to_markdown, to_text
from ..publish.sheets import sheets_of
from ..store import Store
from ..table import in_book_order
from .request import STYLE, fill, requested_table

_ENDINGS = {".csv": "csv", ".md": "markdown", ".html": "html", ".htm": "html", ".tex": "latex", ".pdf": "pdf"}


def _encoding(out: Path | None) -> str:
    return "utf-8" if out else sys.stdout.encoding or "utf-8"


def list_tables() -> None:
    width, parts = max(map(len, TABLES)), []
    for part, tables in itertools.groupby(in_book_order(TABLES.values()), lambda table: table.part):
        entries = (
            f"  {each.name:{width}}  {each.caption}\n  {'':{width}}  {as_text(Prose(each.question))}\n"
            for each in tables
        )
        parts.append(f"{part}\n{''.join(entries)}")
    deliver_text(spelled("\n".join(parts), _encoding(None)), None)


def _write_pdf(source: str, out: Path) -> int:
    try:
        if not pdf.has_tex():
            raise pdf.TexError(f"pdflatex was not found; {pdf.HOW_TO_INSTALL}")
        deliver(pdf.compile_pdf(source, {}), out)
    except pdf.TexError as error:
        # The user did not ask for a .tex, so one of theirs must not be overwritten.
        names = (out.with_name(f"{out.stem}{f'-{copy}' if copy else ''}.tex") for copy in itertools.count())
        kept = next(name for name in names if not name.exists())
        write_atomically(kept, source.encode())
        note(f"error: no PDF was made; the LaTeX is kept in {kept}\n{error}")
        return CHECK_FAILED
    return 0


def run(given: argparse.Namespace) -> int:
    """Print one table, in the format named or else the one that the file's ending suggests."""
    out: Path | None = given.out
    chosen = given.format or ("latex" if given.fragment else _ENDINGS.get(out.suffix.lower() if out else "", "text"))
    if given.fragment and chosen != "latex":
        raise InputError("--fragment goes with --format latex")
    table = requested_table(given.name, {key: getattr(given, key) for key in (*AXES, *STYLE)})
    check_destination(out)
    store, comma = Store(), given.decimal_comma
    printed = fill(table, store)
    if chosen == "csv":
        deliver(to_csv(printed, given.title, comma).encode(), out)
        return 0
    sheets = sheets_of(printed, store.data_version(), comma)
    chapters = [Chapter("printed", table.caption, sheets)]
    document = Document(
        table.caption, chapters, store.data_version(), paper=given.paper or "a4", decimal_comma=comma, book=False
    )
    if chosen == "pdf":
        return _write_pdf(to_latex(document), out or Path(f"{table.name}.pdf"))
    if chosen in ("text", "markdown"):
        deliver_text((to_text if chosen == "text" else to_markdown)(sheets, comma, _encoding(out)), out)
    else:
        deliver((to_html(document) if chosen == "html" else to_latex(document, fragment=given.fragment)).encode(), out)
    return 0
