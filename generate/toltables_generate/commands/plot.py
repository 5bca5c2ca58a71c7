"""`--plot`, of `toltables interval` and `toltables regression`."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

from toltables import InputError, RegressionBand
from toltables._base.streams import check_destination, deliver, note
from toltables._base.wording import printable

from ..plots.groups import side_by_side
from ..plots.parts import Result
from ..plots.sample import one_sample
from ..publish.figures import FORMATS, Draw, Drawing, regression_band


def _format(path: Path) -> str:
    file_format = path.suffix.lower().lstrip(".")
    if file_format not in FORMATS:
        raise InputError(f"--plot {path} must end in .{', .'.join(FORMATS)}")
    return file_format


def check(path: Path, source: str | None) -> None:
    """Refuse a file that cannot be written, or that is the input, before anything is read."""
    check_destination(path, source)
    _format(path)


def write(path: Path, draw: Draw) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        content = Drawing(draw).as_bytes(_format(path))
    # matplotlib warns of each missing letter in turn.
    lacking = "the figure's font lacks some letters of the names, which show as boxes"
    for message in dict.fromkeys(lacking if "Glyph" in str(each.message) else str(each.message) for each in caught):
        note(f"warning: {message}")
    deliver(content, path)


def run(
    path: Path,
    band: RegressionBand,
    xs: Sequence[float],
    ys: Sequence[float],
    places: Sequence[float],
    names: Sequence[str],
) -> None:
    """Draw the band over the data and every x that was asked about."""
    reach = min(band.x_range[0], *places), max(band.x_range[1], *places)
    write(path, regression_band(band, reach, (xs, ys), list(map(printable, names))))


def run_intervals(
    given: argparse.Namespace,
    results: Sequence[Result],
    specification: Mapping[str, float],
    column: str,
    non_detects: int,
) -> None:
    """Draw one sample in full, or groups side by side. `specification` maps LSL and USL to their values."""
    label = (column or "value") + (f" (non-detects, {non_detects} in all, at their limits)" if non_detects else "")
    if given.group:
        write(given.plot, side_by_side(results, specification, label, given.simultaneous and given.confidence))
    else:
        write(given.plot, one_sample(results[0], specification, label))
