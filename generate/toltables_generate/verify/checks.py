"""Runs every check of a folder of tables, and enters the results in the record."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping, Sequence

from toltables import DataError
from toltables._for_generator import Check, Grid, Record, packed_index, read_file, run_check

from ..catalogue import INTERPOLANTS, TABLES
from ..families.normal import patches
from ..pack import packed_table
from ..parallel import parallel_map
from ..store import MANIFEST, Store, digest
from ..table import Row
from . import second_route, structure, with_scipy

Cell = tuple[str, Row]  # a row, with the name of its table

_SAMPLE = 12  # cells of each table


def _scipy_error(cell: Cell) -> float:
    return with_scipy.cell_error(TABLES[cell[0]], cell[1])


def _last_digit_error(cell: Cell) -> float:
    return second_route.last_digit_error(TABLES[cell[0]], cell[1])


def _place(cell: Cell) -> str:
    name, row = cell
    column = TABLES[name].layout.values[-1]
    return f"{TABLES[name].describe(row)} ({column} = {row[column]})"


class _Verification:
    """Each method is one check. A table that cannot be read fails the first, and the others leave it out."""

    def __init__(self, store: Store, record: Record, seed: int, full: bool) -> None:
        self._store, self._record, self._full = store, record, full
        self._chance = random.Random(seed)
        self._installed = store.folder.resolve() == Store().folder.resolve()
        self._read: dict[str, list[Row]] = {}
        self._tables: dict[str, list[Row]] = {}  # the well-formed rows

    def digests(self, check: Check) -> None:
        entries, known = self._store.entries(), [*TABLES, *INTERPOLANTS.values()]
        self._record.facts["data version"] = self._store.data_version()
        for name in dict.fromkeys([*known, *entries]):
            if name not in known:
                check.expect(False, f"{MANIFEST} lists {name}, which this release does not know")
            elif name in entries or self._installed or self._store.path(name).exists():
                self._digest(check, name, entries.get(name))
            else:
                self._record.left_out.append(f"{name}, which is not in this folder")
        if not check.count:
            check.expect(False, f"{self._store.folder} holds no tables")

    def _digest(self, check: Check, name: str, entry: Mapping[str, object] | None) -> None:
        try:
            rows = self._read[name] = self._store.read_unchecked(name)
        except DataError as error:
            check.expect(False, str(error))
            return
        found = self._record.digests[name] = digest(rows)
        problem = f"its values do not match the digest in {MANIFEST}" if entry else f"{MANIFEST} does not list it"
        check.expect(entry == {"rows": len(rows), "digest": found}, f"{name}: {problem}")

    def grids(self, check: Check) -> None:
        for name in filter(self._read.__contains__, TABLES):
            self._tables[name] = structure.check_grid(check, TABLES[name], self._read[name])

    def columns(self, check: Check) -> None:
        for name, rows in self._tables.items():
            structure.check_columns(check, TABLES[name], rows)

    def monotonicity(self, check: Check) -> None:
        for name, rows in self._tables.items():
            structure.check_monotonic(check, TABLES[name], rows)

    def release(self, check: Check) -> None:
        """The packed data records each table's digest, which a rewritten manifest does not change."""
        released = packed_index()["tables"]
        for name, rows in self._tables.items():
            table, same = TABLES[name], self._record.digests[name] == released.get(name)
            hint = "; `verify --full` checks every digit" * self._installed
            check.expect(same, f"{name}: its values are not those of this release{hint}")
            if not same and not self._installed:
                ours = {table.key(row): row for row in Store().read(name)}
                for row in (row for row in rows if row != ours[table.key(row)]):
                    check.expect(False, f"{_place((name, row))} differs from the installed {ours[table.key(row)]}")

    def packed(self, check: Check) -> None:
        for name, columns in ((name, columns) for name in self._tables if (columns := TABLES[name].packed)):
            grid = Grid(name)
            for row in self._tables[name]:
                first, second, stored = (row[column] for column in columns)
                packed = grid.get((first, second), row["coverage"], row["confidence"])
                check.expect(
                    packed == stored, "" if packed == stored else f"{_place((name, row))} is packed as {packed}"
                )
        # Another machine's linear algebra may fit other last bits, so only the installed fits must be the same.
        for name in INTERPOLANTS.values() if self._installed else ():
            same = packed_table(name, self._store.read(name)) == read_file(f"{name}.bin")
            check.expect(same, f"{name} differs from its packed copy")

    def scipy(self, check: Check) -> None:
        cells = [(name, row) for name, rows in self._tables.items() for row in rows]
        for cell, error in zip(cells, parallel_map(_scipy_error, cells, "against SciPy")):
            check.observe(error, _place(cell))

    def fits(self, check: Check) -> None:
        for sides, name in INTERPOLANTS.items():
            for number, row in enumerate(self._read.get(name, ()), 1):
                try:
                    check.observe(self._patch_error(sides, row), f"{name}, row {number}")
                except (KeyError, TypeError, ValueError, ArithmeticError) as error:
                    check.expect(False, f"{name}, row {number} is not a valid patch ({error!r})")

    def _patch_error(self, sides: int, row: Row) -> float:
        a, b = (self._chance.uniform(row[f"{axis}_low"], row[f"{axis}_high"]) for axis in "ab")
        n = self._chance.uniform((row["t_low"] + row["t_high"]) / 2, row["t_high"]) ** -2
        coverage, confidence = 1 - patches.level_tail(a, sides), 1 - patches.level_tail(b, 1)
        k = patches.patch_factor(row, (a, b, n))
        error = with_scipy.normal_error("exact", sides, n, n - 1, coverage, confidence, k)
        return float(error * min(1, k if sides == 2 else 1) / min(row["error_bound"], patches.MAX_BOUND))

    def _sample(self, rows: Sequence[Row]) -> Sequence[Row]:
        return self._chance.sample(rows, min(_SAMPLE, len(rows)))

    def digits(self, check: Check) -> None:
        factors = {name: rows for name, rows in self._tables.items() if TABLES[name].holds_factors}
        cells = [(name, row) for name, rows in factors.items() for row in (rows if self._full else self._sample(rows))]
        for cell, error in zip(cells, parallel_map(_last_digit_error, cells, "all 30 digits")):
            check.observe(error, _place(cell))

    def bounds(self, check: Check) -> None:
        for name in (name for name in self._tables if (TABLES[name].method, TABLES[name].sides) == ("exact", 2)):
            finite = [row for row in self._tables[name] if row["df"] < math.inf]
            for row in (*self._sample(finite), *self._sample(finite), *self._sample(finite)):
                low, high = with_scipy.confidence_bounds(row["n"], row["df"], row["coverage"], row["k"])
                check.worst = max(check.worst or 0, high - low)
                fault = f"{_place((name, row))}: its confidence lies between {low:.6f} and {high:.6f}"
                check.expect(low <= row["confidence"] <= high, fault)


def verify_tables(store: Store, record: Record, seed: int, full: bool) -> None:
    run = _Verification(store, record, seed, full)
    extent = "Every factor" if full else f"A seeded sample of {_SAMPLE} factors from each table"
    checks = [
        (run.digests, Check("digests", "SHA-256 of each table's values against the manifest.")),
        (run.grids, Check("complete grids", "Every cell of the catalogue's grid is there once, and no other.")),
        (run.columns, Check("columns agree", "k is the double that k_digits calls for; n and df fit the cell.")),
        (run.monotonicity, Check("monotonicity", "Each cell against its neighbour along every axis.")),
        (run.release, Check("same as released", "Each table's digest against the one in the packed data.")),
        (run.packed, Check("packed data", "Every value that the runtime carries against the Parquet.")),
        (run.scipy, Check("every cell against SciPy", "Double precision, by other formulas.", "relative error", 1e-11)),
        (run.fits, Check("fits against SciPy", "A seeded point of every patch.", "share of the stored bound", 1)),
        (
            run.digits,
            Check(
                "30 digits by a second route",
                f"{extent}, by a quadrature that the generator does not use.",
                "error in the last digit",
                0.501,
            ),
        ),
        (
            run.bounds,
            Check(
                "Wald and Wolfowitz's bounds",
                "On a seeded sample, their section 6 brackets the confidence.",
                "bracket width",
            ),
        ),
    ]
    for work, check in checks:
        run_check(record, check, work)
