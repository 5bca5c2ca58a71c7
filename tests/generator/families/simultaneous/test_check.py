import pytest

from toltables_generate.families import simultaneous
from toltables_generate.store import Store
from toltables_generate.verify.routes import SCIPY

(TABLE,) = simultaneous.TABLES


@pytest.mark.parametrize(("sides", "n"), [(1, 2), (2, 10), (2, float("inf"))])
def test_scipy_sees_an_error_in_the_tenth_digit(sides, n):
    (row,) = (row for row in Store().read("simultaneous") if TABLE.key(row) == (sides, n, 0.9, 4, 0.95))
    check = simultaneous.checks(TABLE)[SCIPY]
    assert check(TABLE, row) < SCIPY.limit < check(TABLE, {**row, "k": row["k"] * (1 + 1e-10)})
