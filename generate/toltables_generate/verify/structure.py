"""Checks that need no statistics: complete grids, columns that agree, and monotonicity."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from toltables._base.arguments import EXACT_METHODS
from toltables._for_generator import Check

from ..table import Row, Table

# Whether a factor or a sample size rises with each axis. A Wilks order does the opposite.
_RISES = {"coverage": True, "confidence": True, "leverage": True, "order": True, "sides": True}
_WILKS_COLUMNS = {"coverage": float, "confidence": float, "sides": int, "order": int, "n": int}
_FACTOR_COLUMNS = {"n": float, "coverage": float, "confidence": float, "k": float, "k_digits": str}


def _is_well_formed(table: Table, row: Row) -> bool:
    if table.kind.startswith("wilks"):
        return "achieved_confidence" in row and all(
            type(row.get(name)) is kind for name, kind in _WILKS_COLUMNS.items()
        )
    own = {"i": int, "j": int} if table.kind == "hanson-koopmans" else dict.fromkeys(["df", *table.axes], float)
    return (
        all(type(row.get(name)) is kind for name, kind in {**_FACTOR_COLUMNS, **own}.items())
        and re.fullmatch(r"[0-9]+\.[0-9]+", row["k_digits"]) is not None
        and 0 < row["k"] < 1e9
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
    for row in rows if "k_digits" in table.layout.values else ():
        k, digits = row["k"], Fraction(row["k_digits"])
        rounded_up = table.method in EXACT_METHODS or table.kind == "hanson-koopmans"
        agrees = math.nextafter(k, 0) < digits <= k if rounded_up else k == float(digits)
        if table.kind == "normal":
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
        rises = _RISES.get(axis, False) != (table.kind == "wilks-order")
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
