from decimal import Decimal

import pytest
from mpmath import mp

from toltables_generate.families import prediction
from toltables_generate.families.prediction.fixed_point import normal_below, to_fixed
from toltables_generate.store import Store
from toltables_generate.verify.routes import SCIPY

(TABLE,) = prediction.TABLES


def cell(**place):
    return prediction.compute_row(TABLE, {axis: Decimal(str(value)) for axis, value in place.items()}, 30)


def test_the_normal_distribution_in_fixed_point():
    with mp.workprec(220):
        for x in (mp.mpf(step) / 7 - mp.mpf(1) / 64 for step in range(-125, 126, 7)):
            assert abs(normal_below(to_fixed(x, 180), 180) - mp.ldexp(mp.ncdf(x), 180)) < 4


@pytest.mark.slow
def test_one_future_value_off_the_grid():
    # On one degree of freedom, Student's t is the tangent.
    with mp.workdps(40):
        true = mp.tan(mp.pi * mp.mpf("-0.3")) * mp.sqrt(1.5)
        assert cell(n=2, future=1, sides=1, confidence=0.2)["k_digits"] == mp.nstr(true, 30, strip_zeros=False)
    assert cell(n=2, future=1, sides=1, confidence=0.5)["k"] == 0


@pytest.mark.parametrize("n", [10, float("inf")])
def test_scipy_sees_an_error_in_the_tenth_digit(n):
    (row,) = (row for row in Store().read("prediction") if TABLE.key(row) == (2, 5, n, 0.95))
    check = prediction.checks(TABLE)[SCIPY]
    assert check(TABLE, row) < SCIPY.limit < check(TABLE, {**row, "k": row["k"] * (1 + 1e-10)})
