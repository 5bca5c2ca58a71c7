import pytest

from toltables._base.errors import ConvergenceError
from toltables_generate.families.normal import interpolants
from toltables_generate.families.normal.patches import EQUAL_TAILED, MAX_BOUND, TWO_SIDED
from toltables_generate.store import Store


@pytest.mark.slow
@pytest.mark.parametrize(("name", "domain"), [("two-sided", TWO_SIDED), ("equal-tailed", EQUAL_TAILED)])
def test_fitting_one_n_afresh_meets_the_bound(name, domain):
    def true_factors(places):
        return [interpolants._true_factor(domain, place) for place in places]

    box = (*domain.ranges(), (30**-0.5, 30**-0.5))
    series = interpolants._Series(box, interpolants._SERIES_NODES[domain], true_factors)
    rows = interpolants._fit_slab(series, box, interpolants._OWN_DEGREE[2])
    interpolants._measure(rows, true_factors)
    stored = [row for row in Store().read(f"{name}-interpolant") if row["t_low"] == box[2][0]]
    assert [row["error_bound"] for row in rows] == pytest.approx([row["error_bound"] for row in stored], rel=0.05)
    rows[0]["coefficients"][0] += 100 * MAX_BOUND
    with pytest.raises(ConvergenceError, match="is off by"):
        interpolants._measure(rows, true_factors)
