import pytest

from toltables._base.errors import ConvergenceError
from toltables_generate.families.normal import interpolants
from toltables_generate.families.normal.patches import MAX_BOUND, coordinate_ranges
from toltables_generate.store import Store


@pytest.mark.slow
def test_fitting_one_n_afresh_meets_the_bound():
    def true_factors(places):
        return [interpolants._true_factor(2, place) for place in places]

    box = (*coordinate_ranges(2), (30**-0.5, 30**-0.5))
    rows = interpolants._fit_slab(interpolants._Series(box, true_factors), box, interpolants._OWN_DEGREE[2])
    interpolants._measure(rows, true_factors)
    stored = [row for row in Store().read("two-sided-interpolant") if row["t_low"] == box[2][0]]
    assert [row["error_bound"] for row in rows] == pytest.approx([row["error_bound"] for row in stored], rel=0.05)
    rows[0]["coefficients"][0] += 100 * MAX_BOUND
    with pytest.raises(ConvergenceError, match="is off by"):
        interpolants._measure(rows, true_factors)
