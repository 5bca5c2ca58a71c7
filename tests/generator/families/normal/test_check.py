from fractions import Fraction

import pytest

from stored import cell_error
from toltables_generate.catalogue import TABLES
from toltables_generate.compute.estimate import double_above
from toltables_generate.families.normal.check import confidence_bounds
from toltables_generate.verify.routes import PROOF


@pytest.mark.usefixtures("prover")
def test_digits_from_another_quadrature_are_proved():
    """The digits are from mpmath's own quadrature of the noncentral t, at 60 digits."""
    row = {"n": 3.0, "coverage": 0.999, "confidence": 0.9, "k_digits": "9.65117237552683863325120549378"}
    assert cell_error(PROOF, TABLES["one-sided"], {**row, "k": double_above(Fraction(row["k_digits"]))}) is None


@pytest.mark.parametrize(("n", "k", "true"), [(2, 37.67447, 0.951531), (25, 2.97151, 0.989410)])
def test_wald_and_wolfowitz_bounds_are_tight(n, k, true):
    low, high = confidence_bounds(n, n - 1, 0.95, k)
    assert low < true < high < low + 1e-4
