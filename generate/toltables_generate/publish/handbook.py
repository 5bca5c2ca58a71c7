"""Puts the chapters of a handbook together."""

from __future__ import annotations

import math
from collections.abc import Sequence

import toltables
from toltables._for_generator import Request

from ..families.normal.approximations import approximations_chapter
from ..store import Store
from .between_rows import between_rows
from .document import Block, Chapter, Code, Figure, Formula, Link, Listing, Paragraph
from .examples import worked_example
from .figures import Drawing, curves_together, regression_band
from .markup import Prose
from .sheets import Printed, rounding_note, sheets_of


def _factor_figure(decimal_comma: bool) -> Figure:
    sizes = sorted({round(4 * 1.1**step) for step in range(59)})
    kinds = {"equal-tailed": ("equal-tailed", 2), "two-sided": ("exact", 2), "one-sided": ("exact", 1)}

    def factor(n: float, method: str, sides: int) -> float:
        return toltables.k_factor(n, coverage=0.95, confidence=0.95, method=method, sides=sides)

    curves = {name: [factor(n, *kind) for n in sizes] for name, kind in kinds.items()}
    return Figure(
        "k-against-n",
        Prose(r"The factor $k$ at $P=0.95$ and $\gamma=0.95$. The thin rule is the two-sided factor at $n=\infty$."),
        "The three factors fall steeply up to about twenty values and slowly after; one-sided is the smallest.",
        Drawing(curves_together(sizes, curves, "factor $k$", factor(math.inf, "exact", 2)), decimal_comma),
    )


def _wallis_figure(decimal_comma: bool) -> Figure:
    # The summary statistics of Wallis's Table I; his paper does not list the points.
    x_mean, slope, x_range = 4.43, 16.63, (-2.52, 11.38)
    request = Request.checked(0.90, 0.95, "both", "exact")
    band = toltables.RegressionBand(12, slope, 14.58, x_range, x_mean, 11.59 + slope * x_mean, 52.76**0.5, request)
    return Figure(
        "wallis-band",
        Prose(
            "Wallis's example of price against earnings for twelve firms, with exact factors. The band is pointwise."
        ),
        "A rising line inside a narrow confidence band and a wider tolerance band; both widen toward the ends.",
        Drawing(regression_band(band, x_range, ((), ()), ("earnings", "price")), decimal_comma),
    )


_FIGURES = {"two-sided": _factor_figure, "regression": _wallis_figure}


def _rounding(printed: Printed) -> Paragraph:
    table = printed.table
    if not table.holds_factors:
        reason = "Ties are decided in exact arithmetic."
    elif table.rounding == "up":
        reason = "So a printed factor is never too small."
    else:
        reason = "A printed factor can be half a unit in the last place too small."
    return Paragraph(Prose(f"{rounding_note(table)} {reason}"), "Rounding.")


def _table_chapter(anchor: str, printed: Printed, data_version: str, decimal_comma: bool) -> Chapter:
    table = printed.table
    blocks: list[Block] = [
        Paragraph(Prose(table.meaning), "Definition."),
        Formula(table.formula),
        _rounding(printed),
        *worked_example(printed),
        between_rows(printed),
    ]
    if anchor in _FIGURES:
        blocks.append(_FIGURES[anchor](decimal_comma))
    return Chapter(anchor, table.caption, [*blocks, *sheets_of(printed, data_version, decimal_comma)])


def _guide(tables: Sequence[Printed], chapters: Sequence[Chapter]) -> Chapter:
    rows: list[list[Prose | Link]] = [
        [Prose(each.table.question), Link(chapter.anchor, chapter.title)] for each, chapter in zip(tables, chapters)
    ]
    blocks: list[Block] = [
        Paragraph(
            Prose(
                "Tolerance limits, computed from a sample, enclose at least a share $P$ of the population, the "
                r"coverage, with probability $\gamma$, the confidence. They bound individual values. A confidence "
                "interval bounds only their mean, and is far narrower."
            )
        ),
        Listing(Prose("Start from the question."), ["Question", "Table"], "pp", rows),
        Paragraph(
            Prose(
                r"The limits are $\bar{x}\pm ks$, not $\bar{x}\pm k$, and $s$ has the divisor $n-1$. A one-sided "
                "factor or sample size does not serve for two sides. The smallest and largest values are limits "
                r"only if the sample is large enough. And $\gamma$ is the confidence, not the risk $\alpha=1-\gamma$."
            ),
            "Four common mistakes.",
        ),
        Paragraph(
            Prose(
                "Every table assumes independent values from one stable population. The normal factors also rest "
                "on the shape of the tails, which a small sample cannot confirm."
            ),
            "What is assumed.",
        ),
    ]
    return Chapter("guide", "Which table answers which question", blocks)


def _provenance(tables: Sequence[Printed], data_version: str) -> Chapter:
    digests = {each.table.name: each.digest for each in tables}
    computed = sum(each.computed for each in tables)
    blocks: list[Block] = [
        Paragraph(
            Prose(
                "Each factor was computed from its definition to 30 significant digits, and rounded once for "
                f"print. The foot of every table gives the data version, {data_version}, and the start of its "
                "digest. The command “toltables verify” checks the stored tables against these digests and "
                "against independent computations."
                + f" {computed} cells are not among the stored ones, and were computed in the same way."
                * bool(computed)
            )
        ),
        Listing(
            Prose("The SHA-256 digest of each stored table's values."),
            ["Table", "Digest"],
            "ll",
            [[name, Code(digest)] for name, digest in digests.items()],
        ),
        Paragraph(
            Prose(
                "S. S. Wilks, Annals of Mathematical Statistics 12 (1941), 91–96. A. Wald and J. Wolfowitz, the "
                "same, 17 (1946), 208–215. A. H. Bowker, chapter 2 of Techniques of Statistical Analysis (1947). "
                "W. A. Wallis, “Tolerance intervals for linear regression” (1951). D. L. Hanson and L. H. "
                "Koopmans, Annals of Mathematical Statistics 35 (1964). ISO 16269-6:2014. CMH-17-1G."
            ),
            "Sources of the methods.",
        ),
    ]
    return Chapter("provenance", "Where the numbers come from", blocks)


def handbook_chapters(tables: Sequence[Printed], store: Store, decimal_comma: bool) -> list[Chapter]:
    """The guide, a chapter for each table, the approximations, and the provenance."""
    version = store.data_version()
    names = [each.table.name for each in tables]
    anchors = [name if names.index(name) == index else f"{name}-{index + 1}" for index, name in enumerate(names)]
    chapters = [_table_chapter(anchor, each, version, decimal_comma) for anchor, each in zip(anchors, tables)]
    return [
        _guide(tables, chapters),
        *chapters,
        approximations_chapter(store.read("two-sided"), store.read("wald-wolfowitz"), decimal_comma),
        _provenance(tables, version),
    ]
