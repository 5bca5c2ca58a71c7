"""`toltables export xlsx`."""

from __future__ import annotations

from pathlib import Path

from toltables._base.streams import deliver

from ..spreadsheet.book import workbook


def run(out: Path) -> None:
    deliver(workbook(), out)
