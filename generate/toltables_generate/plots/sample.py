"""One sample: a histogram with the fitted curve, over a probability plot on the same axis."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special, stats

from toltables import Interval
from toltables._base.rounding import fixed

from ..publish.figures import Draw
from . import parts
from .parts import Result, Values

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_POINTS = 400
_MARKERS = "os^Dv<>p"


def _fitted(interval: Interval) -> Any:
    """The distribution that the method fitted, or None."""
    if interval.sd and interval.distribution == "normal":
        return stats.norm(interval.mean, interval.sd)
    if interval.sd and interval.distribution == "lognormal":
        return stats.lognorm(interval.sd, scale=math.exp(interval.mean or 0))
    if interval.scale:
        family = stats.weibull_min if interval.distribution == "weibull" else stats.gamma
        return family(interval.shape or 1, scale=interval.scale)
    return None


def _bin_edges(places: Values) -> Values:
    """Bins that hold a whole number of the instrument's steps, so that rounding does not comb the histogram."""
    low, high = places[0], places[-1]
    if high - low <= 1e-12 * abs(high):
        margin = 0.005 * abs(high) or 0.1
        return np.array([low - margin, high + margin])
    width = (high - low) / min(80, math.ceil(2 * len(places) ** (1 / 3)))
    step = np.diff(np.unique(places)).min()
    if step > width / 20:
        low, width = low - step / 2, step * max(1, round(width / step))
        return np.asarray(low + width * np.arange(math.floor((high - low) / width) + 2))
    return np.linspace(low, high, round((high - low) / width) + 1)


def _histogram(axes: Axes, values: Values, interval: Interval, logarithmic: bool) -> None:
    places = np.log(values) if logarithmic else values
    edges = _bin_edges(places)
    counts, width = np.histogram(places, edges)[0], edges[1] - edges[0]
    reach = np.ptp(np.log(axes.get_xlim()) if logarithmic else axes.get_xlim())
    gap = 0.5 if width > reach / 60 else 0  # it would hide narrow bars
    edges = np.exp(edges) if logarithmic else edges
    axes.bar(edges[:-1], counts, np.diff(edges), align="edge", facecolor="0.78", edgecolor="white", linewidth=gap)
    top = counts.max()
    if fitted := _fitted(interval):
        xs = (np.geomspace if logarithmic else np.linspace)(*axes.get_xlim(), 600)
        xs = np.union1d(
            xs, fitted.ppf(np.linspace(0.001, 0.999, 200))
        )  # a distant specification leaves few in the peak
        heights = len(values) * width * np.exp(fitted.logpdf(xs)) * (xs if logarithmic else 1)
        inside = xs > fitted.support()[0]
        axes.plot(
            xs[inside], heights[inside], color="black", label=f"fitted {parts.family_name(interval)} distribution"
        )
        top = max(top, min(np.nanmax(heights), 2 * top))
    axes.set_ylim(0, 1.08 * top)
    axes.locator_params(axis="y", integer=True, nbins=5)
    axes.set_ylabel("count")


def _probability_plot(axes: Axes, result: Result, values: Values, interval: Interval) -> None:
    """The percentages are spaced so that the fitted distribution is a straight line on a linear axis."""
    n, fitted = len(values), _fitted(interval)
    is_linear = axes.get_xscale() == "linear"

    def height(share: Any) -> Any:
        if not fitted:
            return special.ndtri(share)
        return fitted.ppf(share) if is_linear else np.log(np.maximum(fitted.ppf(share), 1e-300))

    ranks = parts.thinned(n, _MOST_POINTS)
    heights = height((ranks + 0.7) / (n + 0.4))  # Benard's median ranks
    style: dict[str, Any] = {"color": "black", "markerfacecolor": "white", "markeredgewidth": 0.6, "linestyle": ""}
    if 1 < len(result.batches) <= len(_MARKERS):
        batch_of = np.repeat(np.arange(len(result.batches)), list(map(len, result.batches)))
        batch_of = batch_of[np.argsort(np.concatenate(result.batches), kind="stable")][ranks]
        for index, marker in enumerate(_MARKERS):
            label = "_" if index else "data, with a marker for each batch"
            axes.plot(values[ranks][batch_of == index], heights[batch_of == index], marker=marker, label=label, **style)
    else:
        label = "data" if len(ranks) == n else "data, thinned between the extremes"
        axes.plot(values[ranks], heights, marker="o", label=label, **style)
    tail = min(0.3 / n, 0.009)
    ends = np.array([tail, 1 - tail])
    if fitted:
        axes.plot(fitted.ppf(ends), height(ends), color="black", zorder=1)
    low, high = height(ends)
    axes.set_ylim(low - 0.03 * (high - low), high + 0.03 * (high - low))
    ticks: dict[float, str] = {}
    for text in ("50", "90", "10", "99", "1", "99.9", "0.1", "99.99", "0.01", "99.9999", "0.0001"):
        at = float(height(float(text) / 100))
        if low <= at <= high and all(abs(at - other) > 0.07 * (high - low) for other in ticks):
            ticks[at] = text
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.grid(axis="y", color="0.88", linewidth=0.5)
    axes.set_ylabel("percent below" + ("" if fitted else " (normal scale)"))


def _mark_limits(axes: Axes, limits: Mapping[float, str]) -> None:
    """Their values go above the frame, where nothing can hide them, each on the side with more room."""
    shares = [axes.transAxes.inverted().transform(axes.transData.transform((end, 0)))[0] for end in limits]
    if len(shares) == 2 and shares[1] - shares[0] < 0.25:
        shares, texts = [sum(shares) / 2], [" to ".join(limits.values())]
    else:
        texts = list(limits.values())
    for share, text in zip(shares, texts):
        side = "left" if share < 0.004 * len(text) else "right" if share > 1 - 0.006 * len(text) else "center"
        axes.text(share, 1.02, text, transform=axes.transAxes, ha=side, va="bottom", fontsize=9.5)


def _title(interval: Interval, diagnosis: Mapping[str, Any] | None) -> str:
    facts = f"{parts.family_name(interval)}, $n$ = {interval.n:,}"
    if interval.batches:
        facts += f" in {interval.batches} batches"
    elif diagnosis and diagnosis["conclusive"]:
        p = diagnosis["p_value"]
        facts += ", Anderson-Darling $p$ " + ("< 0.001" if p < 0.001 else f"= {fixed(p, 3, 'down')}")
    return f"{parts.heading(interval, interval.confidence)}\n{facts}"


def one_sample(result: Result, specification: Mapping[str, float], label: str) -> Draw:
    interval, values = result.interval, parts.sorted_values(result)
    assert interval is not None
    limits = parts.closed_limits(result)

    def draw(figure: Figure) -> None:
        figure.set_size_inches(parts.WIDTH, 5.6)
        above, below = figure.subplots(2, 1, sharex=True)
        places = [float(values[0]), float(values[-1]), *limits, *specification.values()]
        logarithmic = parts.set_value_axis(below, places, interval.distribution not in ("normal", "exponential"))
        with np.errstate(all="ignore"):  # a density far from the data underflows
            _histogram(above, values, interval, logarithmic)
            _probability_plot(below, result, values, interval)
        for axes in (above, below):
            for index, end in enumerate(limits):
                name = "tolerance limit" + "s" * (len(limits) - 1) if axes is below and not index else "_"
                axes.axvline(end, color="black", linestyle="--", label=name)
            parts.draw_specification(axes, specification, labelled=axes is below)
        _mark_limits(above, limits)
        parts.finish(figure, below, _title(interval, result.fields["diagnosis"]), label)

    return draw
