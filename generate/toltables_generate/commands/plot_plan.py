"""`toltables plan --plot`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from toltables import InputError
from toltables._base.streams import check_destination, deliver

from ..publish.figures import FORMATS, Drawing
from ..publish.plan_figure import operating_characteristic


def run(
    path: Path,
    titles: Sequence[str],
    rows: Mapping[Fraction, Sequence[float]],
    marks: Sequence[tuple[Fraction, Decimal]],
    axis: str,
) -> None:
    """Draw a curve for each title; a row holds every plan's chance of passing at one share."""
    file_format = path.suffix.lower().lstrip(".")
    if file_format not in FORMATS:
        raise InputError(f"--plot {path} must end in .{', .'.join(FORMATS)}")
    check_destination(path)
    curves = dict(zip(titles, zip(*rows.values())))
    deliver(Drawing(operating_characteristic(list(rows), curves, marks, axis)).as_bytes(file_format), path)
