"""Puts the chapters of a handbook together."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .document import Block, Chapter, Code, Formula, Link, Listing, Paragraph
from .markup import Prose
from .sheets import Printed, rounding_note, sheets_of

Commentary = Callable[[Printed, bool], Sequence[Block]]


def _rounding(printed: Printed) -> Paragraph:
    table = printed.table
    if not table.holds_factors:
        reason = "Ties are decided in exact arithmetic."
    elif table.rounding == "up" and table.rounded_down:
        reason = "So a printed value errs only on the safe side."
    elif table.rounding == "up":
        reason = "So a printed factor is never too small."
    else:
        reason = "A printed factor can be half a unit in the last place too small."
    return Paragraph(Prose(f"{rounding_note(table)} {reason}"), "Rounding.")


def _table_chapter(anchor: str, printed: Printed, commentary: Commentary, version: str, decimal_comma: bool) -> Chapter:
    table = printed.table
    # A table that is printed twice has its figure once.
    remarks = [each for each in commentary(printed, decimal_comma) if anchor == table.name or each.kind != "figure"]
    blocks: list[Block] = [Paragraph(Prose(table.meaning), "Definition."), Formula(table.formula), _rounding(printed)]
    return Chapter(anchor, table.caption, [*blocks, *remarks, *sheets_of(printed, version, decimal_comma)])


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


def handbook_chapters(
    tables: Sequence[Printed], commentary: Commentary, appendices: Sequence[Chapter], version: str, decimal_comma: bool
) -> list[Chapter]:
    """The guide, a chapter for each table, the appendices, and the provenance."""
    names = [each.table.name for each in tables]
    anchors = [name if names.index(name) == index else f"{name}-{index + 1}" for index, name in enumerate(names)]
    chapters = [
        _table_chapter(anchor, each, commentary, version, decimal_comma) for anchor, each in zip(anchors, tables)
    ]
    return [_guide(tables, chapters), *chapters, *appendices, _provenance(tables, version)]
