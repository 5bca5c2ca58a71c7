from fractions import Fraction

import pytest
from mpmath import mp

from stored import cell_error
from toltables_generate import catalogue
from toltables_generate.families.normal.factor import normal_factor
from toltables_generate.verify.routes import SECOND_ROUTE


@pytest.mark.parametrize(("name", "n"), [("two-sided", 10**6), ("one-sided", 10**5), ("equal-tailed", 10**5)])
def test_large_df_by_the_second_route(name, n):
    table = catalogue.TABLES[name]
    value, _ = normal_factor(
        table.method, table.sides, Fraction(n), Fraction(n - 1), Fraction("0.99"), Fraction("0.9"), 33
    )
    row = {"n": float(n), "coverage": 0.99, "confidence": 0.9, "k_digits": mp.nstr(value, 30, strip_zeros=False)}
    assert cell_error(SECOND_ROUTE, table, row) <= 0.5
