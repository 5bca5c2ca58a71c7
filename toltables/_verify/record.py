"""What a verification found, as text and as a self-contained HTML record."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from html import escape

_FAULTS_SHOWN = 20


@dataclass
class Check:
    """One check over many items. `worst` is the largest error met, in the unit that `measure` names."""

    name: str
    method: str
    measure: str = ""
    limit: float | None = None
    count: int = 0
    worst: float | None = None
    faults: list[str] = field(default_factory=list)

    def expect(self, holds: bool, fault: str) -> None:
        self.count += 1
        if not holds:
            self.faults.append(fault)

    def observe(self, error: float, place: str) -> None:
        """Record an error, which is a fault if it is over the limit or is not a number."""
        if self.worst is None or error > self.worst or math.isnan(error):
            self.worst = error
        within = error <= (math.inf if self.limit is None else self.limit)
        self.expect(within, f"{place}: {self.measure} is {error:.3g}, over the limit of {self.limit}")

    @property
    def status(self) -> str:
        return "FAILED" if self.faults else "passed" if self.count else "not run"

    @property
    def outcome(self) -> str:
        worst = "" if self.worst is None else f"; worst {self.measure} {self.worst:.3g}"
        return f"{self.count} checked{worst}" + (f" (limit {self.limit})" if worst and self.limit else "")

    def shown_faults(self) -> list[str]:
        more = len(self.faults) - _FAULTS_SHOWN
        return self.faults[:_FAULTS_SHOWN] + [f"and {more} more"] * (more > 0)


@dataclass
class Cells:
    """How far one table's cells were proved. A cell whose proof failed is a fault, and in neither count."""

    cells: int
    proved: int
    only_checked: int
    sample: list[str]  # the cells proved, where the prover did not take them all


@dataclass
class Record:
    facts: dict[str, str] = field(default_factory=dict)  # versions, and what was checked where and when
    digests: dict[str, str] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    tables: dict[str, Cells] = field(default_factory=dict)

    def add_table(self, name: str, cells: int, proved: int, only_checked: int, sample: list[str]) -> None:
        self.tables[name] = Cells(cells, proved, only_checked, sample)

    def _extent(self) -> list[str]:
        def listed(title: str, counts: dict[str, int]) -> list[str]:
            parts = [
                f"{name} ({'all' if count == self.tables[name].cells else f'{count} of'} {self.tables[name].cells})"
                for name, count in counts.items()
                if count
            ]
            return [f"{title}: {', '.join(parts)}"] if parts else []

        return listed("Cells proved", {name: each.proved for name, each in self.tables.items()}) + listed(
            "Cells only checked", {name: each.only_checked for name, each in self.tables.items()}
        )

    @property
    def passed(self) -> bool:
        return not any(check.faults for check in self.checks)

    @property
    def verdict(self) -> str:
        failed = sum(bool(check.faults) for check in self.checks)
        return (
            f"FAILED: {failed} of {len(self.checks)} checks found faults."
            if failed
            else "Every check that was run passed."
        )

    def as_text(self) -> str:
        lines = []
        for check in self.checks:
            lines.append(f"{check.status:7} {check.name}: {check.outcome}")
            lines += [f"        {fault}" for fault in check.shown_faults()]
        return "\n".join([*lines, *self._extent(), *(f"Left out: {text}" for text in self.left_out), self.verdict])

    def as_html(self) -> str:
        def table(heads: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
            head = "".join(f'<th scope="col">{text}</th>' for text in heads)
            body = "".join(
                f'<tr><th scope="row">{escape(name)}</th>{"".join(f"<td>{escape(cell)}</td>" for cell in cells)}</tr>\n'
                for name, *cells in rows
            )
            return f"<table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody>\n</table>\n"

        def section(title: str, items: list[str]) -> str:
            listed = "".join(f"<li>{escape(item)}</li>\n" for item in items)
            return f"<h2>{title}</h2>\n<ul>\n{listed}</ul>\n" if items else ""

        checks: list[tuple[str, ...]] = [(each.name, each.status, each.method, each.outcome) for each in self.checks]
        cells: list[tuple[str, ...]] = [
            (name, *map(str, (each.cells, each.proved, each.only_checked))) for name, each in self.tables.items()
        ]
        return (
            f'{_PAGE_START}<p class="verdict">{self.verdict}</p>\n'
            + section("Faults", [fault for check in self.checks for fault in check.shown_faults()])
            + f"<h2>Checks</h2>\n{table(('Check', 'Result', 'Method', 'Found'), checks)}"
            + f"<h2>Cells</h2>\n{table(('Table', 'Cells', 'Proved', 'Only checked'), cells)}" * bool(cells)
            + section("Left out", self.left_out)
            + f"<h2>Versions</h2>\n{table(('Item', 'Value'), [*self.facts.items()])}"
            + f"<h2>Digests</h2>\n{table(('Data', 'SHA-256'), [*self.digests.items()])}"
            + section("The sample that was proved", [cell for each in self.tables.values() for cell in each.sample])
            + "</main>\n</body>\n</html>\n"
        )


_PAGE_START = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>toltables validation record</title>
<style>
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.4 Charter, Cambria, serif; }
.verdict { padding: 0.6rem 1rem; border: 2px solid; font-size: 1.2rem; font-weight: bold; }
table { width: 100%; border-collapse: collapse; border-block: 2px solid; font-size: 0.9rem; }
th, td { padding: 0.3rem 0.6rem; border-bottom: 1px solid #bbb; text-align: left; vertical-align: top; }
td:last-child { overflow-wrap: anywhere; }
tr { break-inside: avoid; }
</style>
</head>
<body>
<main>
<h1>toltables validation record</h1>
"""
