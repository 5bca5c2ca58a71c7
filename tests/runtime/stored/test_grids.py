import math
import random

import pytest

from toltables._stored import grids
from toltables_generate import pack
from toltables_generate.catalogue import TABLES
from toltables_generate.store import Store


@pytest.mark.parametrize("name", [name for name, table in TABLES.items() if table.packed])
def test_every_double_comes_back_bit_for_bit(name):
    first, second, value = TABLES[name].packed
    grid, rows = grids.Grid(name), Store().read(name)
    found = [grid.get((row[first], row[second]), row["coverage"], row["confidence"]) for row in rows]
    assert found == [row[value] for row in rows]
    assert grid.get(grid.rows[0], 0.123, 0.95) is grid.get((0.5, 7), 0.95, 0.95) is None


def test_values_that_cannot_be_predicted_come_back_too(monkeypatch):
    chance = random.Random(1)
    values = [0.0, *(chance.uniform(-1, 1) * 10 ** chance.uniform(-12, 12) for _ in range(40))]
    rows = [
        {"n": n, "df": n - 1, "coverage": 0.9, "confidence": 0.9, "k": k}
        for n, k in zip([*range(2, 42), math.inf], values)
    ]
    monkeypatch.setattr(grids, "read_payload", lambda name: memoryview(pack._grid_payload(TABLES[name], rows)))
    assert grids.Grid("two-sided").column(0.9, 0.9) == tuple(values)
