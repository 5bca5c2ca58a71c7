"""What the pictures of one sample and of groups share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import NDArray

from toltables import InputError, Interval
from toltables._base.rounding import Exact, percent
from toltables._base.wording import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Values = NDArray[np.float64]
WIDTH = 6.2  # inches, the text of a report
_NAMES = {
    "weibull": "Weibull",
    "continuous": "distribution-free",
    "log-concave": "Hanson-Koopmans",
}


class Result(Protocol):
    """A group's values, batch by batch, and its limits if it has any."""

    @property
    def group(self) -> str: ...
    @property
    def batches(self) -> Sequence[Sequence[float]]: ...
    @property
    def interval(self) -> Interval | None: ...
    @property
    def texts(self) -> Sequence[str]: ...  # of the two limits
    @property
    def fields(self) -> Mapping[str, Any]: ...  # as in the JSON


def sorted_values(result: Result) -> Values:
    return np.sort(np.concatenate([np.asarray(batch, dtype=float) for batch in result.batches]))


def thinned(count: int, most: int) -> NDArray[np.intp]:
    """Ranks from 0 that draw like all of them: every extreme, and fewer where the points crowd."""
    if count <= most:
        return np.arange(count)
    from_end = np.geomspace(1, count / 2, most // 2).astype(np.intp) - 1
    return np.unique([*from_end, *(count - 1 - from_end)])


def shortened(name: str, most: int) -> str:
    name = printable(name)
    return name if len(name) <= most else f"{name[: most // 2]}…{name[1 - most // 2 :]}"


def closed_limits(result: Result) -> dict[float, str]:
    """Each finite limit, and its text."""
    ends = (result.interval.lower, result.interval.upper) if result.interval else ()
    return {end: text.replace("-", "−") for end, text in zip(ends, result.texts) if math.isfinite(end)}


def family_name(interval: Interval) -> str:
    return _NAMES.get(interval.distribution, interval.distribution)


def heading(interval: Interval, confidence: Exact) -> str:
    limits = "Tolerance limits" if interval.limits == "both" else f"{interval.limits.title()} tolerance limit"
    is_exact = interval.method in ("exact", "equal-tailed", "lawless", "wilks", "hanson-koopmans")
    return (
        f"{limits} for {percent(interval.coverage)} of the population, with "
        f"{'' if is_exact else 'nominal '}{percent(confidence)} confidence"
    )


def set_value_axis(axes: Axes, places: Iterable[float], may_be_logarithmic: bool) -> bool:
    """Make room for all these places, and say whether they span so many decades that the axis is logarithmic."""
    low, high = min(places := list(places)), max(places)
    if not 1e-280 < (max(-low, high) or 1) < 1e280:
        raise InputError("--plot cannot draw numbers of this size; rescale the data")
    if may_be_logarithmic and 1e-150 < low < high / 100 < 1e150:
        axes.set_xscale("log")
        margin = high**0.03 / low**0.03
        axes.set_xlim(low / margin, high * margin)
        return True
    margin = 0.05 * (high - low) if high - low > 1e-12 * abs(high) else 0.05 * abs(high) or 1
    axes.set_xlim(low - margin, high + margin)
    # An offset is easily overlooked, so it is kept for values that would not fit without one.
    axes.ticklabel_format(axis="x", useOffset=margin < 1e-8 * abs(high), scilimits=(-5, 8), useMathText=True)
    axes.locator_params(axis="x", nbins=7 if margin > 1e-4 * abs(high) else 4)
    return False


def draw_specification(axes: Axes, specification: Mapping[str, float], labelled: bool = True) -> None:
    """A rule at each end, with what is out of specification hatched."""
    edges = dict(zip(("LSL", "USL"), axes.get_xlim()))
    label = "specification: " + ", ".join(f"{name} {end:.15g}" for name, end in specification.items())
    for index, (name, end) in enumerate(specification.items()):
        shown = label.replace("-", "−") if labelled and not index else "_"
        axes.axvspan(end, edges[name], fill=False, hatch="////", edgecolor="0.7", linewidth=0, zorder=0, label=shown)
        axes.axvline(end, color="0.35", linewidth=0.8)


def finish(figure: Figure, axes: Axes, title: str, label: str) -> None:
    figure.suptitle(title, fontsize=10.5)
    axes.set_xlabel(shortened(label, 90), parse_math=False)
    figure.legend(loc="outside lower center", ncols=2, fontsize=9)
