"""Groups: their intervals side by side on one axis, each over its own values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from toltables import InputError, Interval
from toltables._base.rounding import Exact

from ..publish.figures import Draw
from . import parts
from .parts import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_GROUPS, _MOST_POINTS = 200, 120


def _draw_interval(axes: Axes, row: int, interval: Interval, label: str) -> None:
    """A bar with a cap at each limit; an open side runs to an arrow at the edge."""
    left, right = axes.get_xlim()
    ends = max(interval.lower, left), min(interval.upper, right)
    axes.plot(ends, (row, row), color="black", linewidth=1.2, label=label)
    for end, limit, arrow in zip(ends, (interval.lower, interval.upper), "<>"):
        marker, size = ("|", 9) if end == limit else (arrow, 4)
        axes.plot(end, row, marker, color="black", markersize=size, markeredgewidth=1.2, clip_on=False)


def _limits_text(result: Result) -> str:
    if result.interval is None:
        return "no limits"
    sign = {"both": "", "lower": "≥ ", "upper": "≤ "}[result.interval.limits]
    return sign + " to ".join(parts.closed_limits(result).values())


def side_by_side(results: Sequence[Result], specification: Mapping[str, float], label: str, joint: Exact) -> Draw:
    """`joint` is the confidence that holds for all the groups at once, or 0."""
    if len(results) > _MOST_GROUPS:
        raise InputError(
            f"--plot draws at most {_MOST_GROUPS} groups, and there are {len(results)}; --where picks rows"
        )
    samples = list(map(parts.sorted_values, results))
    first, rows = next(result.interval for result in results if result.interval), range(len(results))

    def draw(figure: Figure) -> None:
        figure.set_size_inches(parts.WIDTH, 1.6 + len(results) * (0.42 if len(results) <= 12 else 0.24))
        axes = figure.add_subplot(ylim=(len(results) - 0.4, -0.5))
        places = [float(end) for values in samples for end in values[[0, -1]]]
        places += [end for result in results for end in parts.closed_limits(result)]
        parts.set_value_axis(axes, [*places, *specification.values()], first.distribution != "normal")
        for row, result, values in zip(rows, results, samples):
            shown = values[parts.thinned(len(values), _MOST_POINTS)]
            # Multiples of the golden ratio scatter the points evenly, and the same way every time.
            heights = row + 0.16 + 0.2 * (np.arange(len(shown)) * 0.618034 % 1)
            name = (
                "_"
                if row
                else "data"
                if max(map(len, samples)) <= _MOST_POINTS
                else "data, thinned between the extremes"
            )
            axes.plot(
                shown,
                heights,
                "o",
                color="0.4",
                markerfacecolor="none",
                markersize=2.8,
                markeredgewidth=0.5,
                label=name,
            )
            if result.interval:
                _draw_interval(axes, row, result.interval, "tolerance interval" if result.interval is first else "_")
        parts.draw_specification(axes, specification)
        names = [f"{parts.shortened(result.group, 24)} (n = {len(values)})" for result, values in zip(results, samples)]
        axes.set_yticks(rows, names, parse_math=False, fontsize=9)
        figures = axes.secondary_yaxis("right")
        figures.set_ticks(rows, list(map(_limits_text, results)), fontsize=9)
        for side in (axes, figures):
            side.tick_params(axis="y", length=0, pad=7)
            side.spines[["left", "right"]].set_visible(False)
        source = "s pooled over the groups" if first.df not in (None, first.n - 1) else "each group from its own values"
        heading = parts.heading(first, joint or first.confidence) + (" for all at once" if joint else "")
        parts.finish(figure, axes, f"{heading}\n{parts.family_name(first)}, {source}", label)

    return draw
