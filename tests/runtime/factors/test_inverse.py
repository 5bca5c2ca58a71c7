import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from toltables import InputError, k_confidence, k_coverage, k_factor, k_sample_size, planned_sample_size

levels = st.one_of(st.floats(0.001, 0.999999999), st.sampled_from([0.001, 0.5, 0.95, 0.999999999]))
sides = st.sampled_from([1, 2])
sizes = st.one_of(st.floats(0.01, 100), st.floats(100, 1e9), st.just(math.inf))
freedoms = st.one_of(st.floats(1, 100), st.floats(100, 1e9), st.just(math.inf))


@pytest.mark.parametrize(("k", "confidence"), [(2.262, 0.598057), (1.96, 0.370346), (2.135, 0.508373)])
def test_confidence_of_mistaken_factors(k, confidence):
    assert round(k_confidence(10, k, coverage=0.95), 6) == confidence


@pytest.mark.parametrize(
    ("n", "nominal", "printed", "true", "low", "high"),
    [
        (2, 0.95, 37.674, 0.951531, 0.95077, 0.95202),
        (9, 0.99, 4.550, 0.989537, 0.98908, 0.98989),
        (25, 0.95, 2.631, 0.948467, 0.94393, 0.95161),
        (25, 0.99, 2.972, 0.989410, 0.98813, 0.99024),
    ],
)
def test_wald_and_wolfowitz_section_7(n, nominal, printed, true, low, high):
    k = k_factor(n, coverage=0.95, confidence=nominal, method="wald-wolfowitz")
    assert round(k, 3) == printed
    assert low < k_confidence(n, k, coverage=0.95) < high
    assert round(k_confidence(n, k, coverage=0.95), 6) == true


@pytest.mark.parametrize("k", [-3, -0.2, 0, 1e-9, 0.7, 2.5, 40])
def test_one_sided_confidence_against_scipy(k):
    true = stats.nct.cdf(k * math.sqrt(6), 5, stats.norm.ppf(0.6) * math.sqrt(6))
    assert 0 <= true - k_confidence(6, k, coverage=0.6, sides=1) < 1e-10


@settings(max_examples=100)
@given(sizes, freedoms, levels, levels, sides)
def test_inverses_round_trip(n, df, coverage, confidence, sides):
    design = {"sides": sides, "df": df}
    k = k_factor(n, coverage=coverage, confidence=confidence, **design)
    achieved, covered = (
        k_confidence(n, k, coverage=coverage, **design),
        k_coverage(n, k, confidence=confidence, **design),
    )
    assert achieved >= confidence - 2e-16
    assert covered >= coverage - 2e-16
    # And no more than the guarantee allows: a little less k falls short.
    smaller = k - 1.1e-9 * max(1, abs(k))
    assert k_confidence(n, smaller, coverage=coverage, **design) < confidence
    assert k_coverage(n, smaller, confidence=confidence, **design) < coverage


def test_a_stored_factor_gives_back_its_own_levels():
    k = k_factor(10, coverage=0.99, confidence=0.95)
    assert (k_confidence(10, k, coverage=0.99), k_coverage(10, k, confidence=0.95)) == (0.95, 0.99)
    assert k_confidence(10, k - 1e-12, coverage=0.99) < 0.95


def test_extremes_round_down():
    assert k_confidence(1000, 50, coverage=0.9) == k_coverage(1000, 50, confidence=0.9) == math.nextafter(1, 0)
    assert k_confidence(1000, 0.01, coverage=0.9) == 0
    with pytest.raises(InputError, match="out of range"):
        k_coverage(10, 1e-7, confidence=0.9)


@pytest.mark.parametrize("k", [0, -1, math.nan, math.inf, "2", None])
def test_bad_factor(k):
    with pytest.raises(InputError, match=r"^k must be"):
        k_confidence(10, k, coverage=0.9)


@given(st.integers(2, 50_000), st.floats(0.6, 0.9999), st.floats(0.6, 0.999), sides)
def test_sample_size_round_trips(n, coverage, confidence, sides):
    request = {"coverage": coverage, "confidence": confidence, "sides": sides}
    assert k_sample_size(k_factor(n, **request), **request) == n


@pytest.mark.parametrize("confidence", [0.3, 0.4, 0.45])
def test_sample_size_where_the_factor_dips_and_climbs_back(confidence):
    request = {"coverage": 0.9, "confidence": confidence}
    factors = {n: k_factor(n, **request) for n in range(2, 900)}
    bottom = min(factors, key=factors.get)
    assert bottom < 899
    assert k_sample_size(factors[bottom], **request) == bottom


def test_unreachable_factor_names_the_limit():
    with pytest.raises(InputError, match=r"tends to 1\.9600"):
        k_sample_size(1.9, coverage=0.95, confidence=0.95)


def test_one_sided_plan_against_scipy():
    def risk(n):
        t = stats.nct.ppf(0.95, n - 1, stats.norm.ppf(0.9) * math.sqrt(n))
        return stats.nct.cdf(t, n - 1, stats.norm.ppf(0.97) * math.sqrt(n))

    n = planned_sample_size(coverage=0.9, confidence=0.95, max_coverage=0.97, risk=0.1, sides=1)
    assert risk(n) <= 0.1 < risk(n - 1)


@pytest.mark.parametrize(("widest", "message"), [(0.9, "above coverage"), (0.9000001, "too close")])
def test_impossible_plans(widest, message):
    with pytest.raises(InputError, match=message):
        planned_sample_size(coverage=0.9, confidence=0.95, max_coverage=widest, risk=0.1)
