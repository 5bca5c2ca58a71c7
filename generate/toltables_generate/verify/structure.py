"""Checks that need no statistics: complete grids, columns that agree, and monotonicity."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from toltables._base.axes import AXES
from toltables._for_generator import Check

from ..table import Row, Table


def _is_well_formed(table: Table, row: Row) -> bool:
    if not all(name in row and kind in (object, type(row[name])) for name, kind in table.columns.items()):
        return False
    return not table.holds_factors or (
        re.fullmatch(r"[0-9]+\.[0-9]+", row["k_digits"]) is not None and 0 < row["k"] < 1e9
    )


def check_grid(check: Check, table: Table, rows: Sequence[Row]) -> list[Row]:
    """Every cell must be there once. Returns the rows that later checks can work on."""
    wanted, usable = {table.key(point): point for point in table.points()}, []
    for number, row in enumerate(rows, 1):
        if not _is_well_formed(table, row):
            check.expect(False, f"{table.name}, row {number}: a column is missing or holds no valid value: {row}")
        elif table.key(row) not in wanted:
            check.expect(False, f"{table.describe(row)} is not on the table's grid")
        else:
            usable.append(row)
    counts = Counter(map(table.key, usable))
    for key, point in wanted.items():
        problem = f"is there {counts[key]} times" if counts[key] else "is missing"
        check.expect(counts[key] == 1, f"{table.describe(point)} {problem}")
    return usable


def check_columns(check: Check, table: Table, rows: Sequence[Row]) -> None:
    """`k` must be the double that `k_digits` calls for, and n and df those of the cell."""
    for row in rows if table.holds_factors else ():
        k, digits = row["k"], Fraction(row["k_digits"])
        agrees = k == float(digits) if table.is_approximation else math.nextafter(k, 0) < digits <= k
        if table.n_and_df:
            agrees &= (row["n"], row["df"]) == tuple(map(float, table.n_and_df(table.point(row))))
        check.expect(
            agrees and len(Decimal(row["k_digits"]).as_tuple().digits) == 30,
            f"{table.describe(row)}: k = {k}, k_digits = {row['k_digits']} and df = {row['df']} do not go together",
        )


def check_monotonic(check: Check, table: Table, rows: Sequence[Row]) -> None:
    """Each cell against its next neighbour along every axis."""
    column, cells = table.layout.values[-1].removesuffix("_digits"), {table.key(row): row for row in rows}
    for position, (axis, values) in enumerate(table.axes.items()):
        following = dict(zip(map(float, values), map(float, values[1:])))
        rises = table.rises.get(axis, AXES[axis].rises)
        for key, row in cells.items():
            neighbour = cells.get((*key[:position], following.get(key[position], math.nan), *key[position + 1 :]))
            if neighbour is None:
                continue
            step = (neighbour[column] - row[column]) * (1 if rises else -1)
            # Whole numbers may repeat, and so may a factor once mean and σ are both known.
            check.expect(
                step > 0 or (step == 0 and (column != "k" or row["n"] == math.inf)),
                f"{table.describe(row)}: {column} should {'rise' if rises else 'fall'} with {axis}, "
                f"but goes from {row[column]} to {neighbour[column]}",
            )
