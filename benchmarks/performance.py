"""Measures speed and size, and writes docs/performance.md. Run it on an idle Linux machine."""

from __future__ import annotations

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import toltables
from toltables_generate.catalogue import TABLES

from . import hunt, lookups
from .pages import markdown_table, setting, write_page

PAGE = """# Performance

`python -m benchmarks.performance` writes this page from its own measurements.
Measured on {setting}.
Times vary from machine to machine; the ratios are what to compare.

## Lookups

Ours and the peer take turns in one run, with new arguments on every call; a time is the median of the turns.
Off the grid, n is log-uniform from 2 to 1000, P is from 0.75 to 0.999 and γ from 0.75 to 0.99. The function
that reads a dict is called with the same keywords as `k_factor`. A new process finds its bytecode compiled.

{lookups}

The files in `toltables/` add up to {size:,.0f} KB without bytecode, of which {data:,.0f} KB is data.
They must stay within 700 KB, and the aim is 300 KB.

## Other requests

{requests}

The solver's requests are the hard ones of the [hunt](accuracy.md#lookups-against-the-generator).

## Whole commands

{commands}

{cells}
"""
_LEVELS = ("--coverage=95", "--confidence=95")
# A child starts out with its parent's memory on record, so a small Python in between does the measuring.
_METER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    "usage = resource.getrusage(resource.RUSAGE_CHILDREN); print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)"
)


class Cost(NamedTuple):
    seconds: float
    cpu: float
    megabytes: float  # of the largest process


def _command(*arguments: object, **environment: str) -> Cost:
    start = time.perf_counter()
    command = [sys.executable, "-S", "-c", _METER, sys.executable, "-m", "toltables", *map(str, arguments)]
    cpu, kilobytes = subprocess.check_output(command, env={**os.environ, **environment}).split()
    return Cost(time.perf_counter() - start, float(cpu), int(kilobytes) / 1000)


def _duration(seconds: float) -> str:
    unit, scale = next(pair for pair in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 0)) if seconds >= pair[1])
    return f"{seconds / (scale or 1e-9):.3g} {unit}"


def _lookup_row(case: str, peer: str, times: tuple[float, float], must: float, aim: float, faster: bool) -> list[str]:
    ratio = times[1] / times[0] if faster else times[0] / times[1]
    targets = [
        f"{target:,g}: {'met' if (ratio >= target if faster else ratio <= target) else 'missed'}"
        for target in (must, aim)
    ]
    shown = f"{ratio:,.{0 if ratio > 100 else 2}f} times as {'fast' if faster else 'long'}"
    return [case, _duration(times[0]), f"{peer}: {_duration(times[1])}", shown, *targets]


def _request_rows() -> Iterator[list[str]]:
    def timed(name: str, calls: Sequence[Callable[[], object]]) -> list[str]:
        times = []
        for call in calls:
            start = time.perf_counter()
            call()
            times.append(time.perf_counter() - start)
        return [name, str(len(times)), _duration(statistics.median(times)), _duration(max(times))]

    solved = [partial(toltables.k_factor, **case.arguments()) for case in hunt.cases(12_000, 1) if case.df is not None]
    yield timed("`k_factor`, solved", solved)
    hard = [(0.999 + step * 1e-4, 100_000 - step) for step in range(7)]
    yield timed(
        "`wilks_sample_size`, order near 100,000",
        [partial(toltables.wilks_sample_size, coverage=share, confidence=0.95, order=order) for share, order in hard],
    )
    yield timed(
        "`wilks_coverage`, n = 1e9, order near 100,000",
        [partial(toltables.wilks_coverage, 10**9, confidence=0.95, order=order) for _, order in hard],
    )
    yield timed(
        "`wilks_order`, n = 1e9, P near 0.5",
        [partial(toltables.wilks_order, 10**9, coverage=share / 2, confidence=0.95) for share, _ in hard],
    )


def _command_costs(folder: Path) -> Iterator[tuple[str, Cost]]:
    chance = random.Random(1)
    for count in (10**6, 10**7):
        with (folder / "values.csv").open("w") as file:
            file.write("id,value\n")
            file.writelines(f"{index},{chance.gauss(50, 2):.4f}\n" for index in range(count))
        for distribution in ("normal", "free"):
            flags = ("--column=value", f"--distribution={distribution}", *_LEVELS)
            yield f"`interval`, {count:,} rows, {distribution}", _command("interval", folder / "values.csv", *flags)
    yield "`handbook --no-pdf`", _command("handbook", "--out", folder, "--no-pdf")
    yield "`handbook`", _command("handbook", "--out", folder)
    yield "`verify`", _command("verify")
    yield "`generate two-sided`", _command("generate", "two-sided", "--out", folder / "with")
    yield (
        "`generate two-sided`, no gmpy2",
        _command("generate", "two-sided", "--out", folder / "without", MPMATH_NOGMPY="1"),
    )


def main() -> None:
    chance = random.Random(1947)
    two_sided = lookups.two_sided(chance)
    rows = [
        _lookup_row("two-sided, off the grid", "`toleranceinterval`", two_sided, 500, 2000, True),
        _lookup_row(
            "one-sided, off the grid", "SciPy's `nctdtrit` with `ndtri`", lookups.one_sided(chance), 1, 3, True
        ),
        _lookup_row("on the grid", "reading a dict", lookups.on_grid(chance), 6, 3, False),
        _lookup_row("new process: import, one lookup", "`python -c pass`", lookups.new_process(chance), 2, 1.3, False),
    ]
    requests = list(_request_rows())
    with tempfile.TemporaryDirectory() as folder:
        costs = list(_command_costs(Path(folder)))
    with_gmpy2, without = (cost.cpu / len(list(TABLES["two-sided"].points())) for _, cost in costs[-2:])
    page = PAGE.format(
        setting=setting("scipy", "toleranceinterval", "mpmath", "gmpy2"),
        lookups=markdown_table(["Case", "Ours", "Peer", "Ratio", "Must reach", "Aim"], rows),
        size=lookups.folder_bytes() / 1000,
        data=sum(path.stat().st_size for path in (lookups.PACKAGE / "data").iterdir()) / 1000,
        requests=markdown_table(["Request", "Calls", "Median", "Slowest"], requests),
        commands=markdown_table(
            ["Command", "Time", "CPU", "Memory of the largest process"],
            ([name, f"{cost.seconds:.1f} s", f"{cost.cpu:.1f} s", f"{cost.megabytes:.0f} MB"] for name, cost in costs),
        ),
        cells=f"A 30-digit two-sided cell takes a mean of {_duration(with_gmpy2)} of CPU, "
        f"or {_duration(without)} without gmpy2; the limit is 50 ms.\n"
        f"That is {with_gmpy2 / two_sided[1]:.1f} and {without / two_sided[1]:.1f} times "
        "one double-precision call of `toleranceinterval`.",
    )
    write_page("performance.md", page)


if __name__ == "__main__":
    main()
