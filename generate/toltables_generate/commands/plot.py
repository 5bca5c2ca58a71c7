"""`toltables regression --plot`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from toltables import InputError, RegressionBand
from toltables._base.streams import deliver

from ..publish.figures import FORMATS, Drawing, regression_band


def run(
    path: Path,
    band: RegressionBand,
    xs: Sequence[float],
    ys: Sequence[float],
    places: Sequence[float],
    names: Sequence[str],
) -> None:
    """Draw the band over the data and every x that was asked about."""
    file_format = path.suffix.lower().lstrip(".")
    if file_format not in FORMATS:
        raise InputError(f"--plot {path} must end in .{', .'.join(FORMATS)}")
    reach = min(band.x_range[0], *places), max(band.x_range[1], *places)
    deliver(Drawing(regression_band(band, reach, (xs, ys), names)).as_bytes(file_format), path)
