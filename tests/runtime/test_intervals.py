import dataclasses
import json
import math
import random
import statistics
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import toltables
from published import published_path
from toltables import InputError, TooFewObservations, normal_interval, regression_band
from toltables_generate.families.hanson_koopmans.compute import hanson_koopmans_factor

LEVELS = {"coverage": 0.90, "confidence": 0.95}
VALUES = [9.8, 10.1, 10.0, 10.3, 9.9]


@pytest.mark.parametrize(
    ("name", "flags", "expected"),
    [
        ("milk_fill", "", {"lower": "0.9523519", "upper": "1.054848"}),
        ("milk_fill", "--limits lower", {"lower": "0.9610333"}),
        ("milk_fill", "--limits upper", {"upper": "1.046167"}),
        ("milk_fill", "--method equal-tailed", {"lower": "0.9471414", "upper": "1.060059"}),
        ("nist_resistivity", "--confidence 99 --method howe-guenther", {"lower": "97.00273", "upper": "97.13695"}),
        ("nist_resistivity", "--confidence 99", {"lower": "97.00269", "upper": "97.13699"}),
        (
            "epa_chrysene_background",
            "--column 3 --coverage 95 --distribution lognormal --limits upper",
            {"k": "3.187294", "upper": "90.9247"},
        ),
        ("cmh17_etw_strength", "--column strength --distribution hanson-koopmans --log", {"lower": "37.9"}),
        (
            "cmh17_etw_strength",
            "--column strength --distribution hanson-koopmans --log --coverage 99",
            {"lower": "13.0"},
        ),
        ("ping_63", "--distribution free", {"lower": "290", "upper": "475", "achieved_confidence": "0.9895"}),
    ],
)
def test_published_answers(cli, name, flags, expected):
    result = cli(
        "interval", published_path(f"data/{name}.csv"), "--coverage=90", "--confidence=95", "--json", *flags.split()
    )
    found = json.loads(result.out)
    assert {key: str(Decimal(found[key]).quantize(Decimal(text))) for key, text in expected.items()} == expected


def test_too_few_pings(cli):
    flags = ("--coverage=90", "--confidence=95", "--distribution=free")
    result = cli("interval", published_path("data/ping_28.csv"), *flags)
    assert (result.status, result.out) == (2, "")
    assert "at least 46" in result.err
    assert round(toltables.wilks_confidence(63, coverage=0.9, order=2), 3) == 0.887
    assert "at least 76" in cli("interval", published_path("data/ping_63.csv"), *flags, "--order=2").err


def test_limits_are_mean_plus_k_times_s():
    found = toltables.summary_interval(100, 50, 5, coverage=0.95, confidence=0.99, method="howe")
    assert (round(found.lower, 2), round(found.upper, 2)) == (38.22, 61.78)
    assert "nominal 99% confidence" in str(found)
    assert "Howe approximation, assuming a normal distribution" in str(found)


@pytest.mark.parametrize(
    "form", [list, iter, np.array, pd.Series, reversed, lambda data: [Decimal(str(x)) for x in data]]
)
def test_any_iterable_in_any_order(form):
    assert normal_interval(form(VALUES), **LEVELS) == normal_interval(sorted(VALUES), **LEVELS)


def test_data_and_result_are_never_changed():
    data = np.random.default_rng(1).normal(size=60)
    before = data.copy()
    found = toltables.wilks_interval(data, **LEVELS)
    assert (data == before).all()
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.lower = 0


@pytest.mark.parametrize(("centre", "step"), [(1e9, 0.001), (1e15, 0.125), (1e300, 1e298), (1e-300, 1e-302), (0, 1e-3)])
def test_mean_and_s_keep_their_digits(centre, step):
    data = [centre + step * index for index in (1, 2, 3, 5, 8, 13, 21)]
    found, exact = normal_interval(data, **LEVELS), [Fraction(value) for value in data]
    variance = statistics.variance(exact)
    assert found.mean == pytest.approx(float(statistics.mean(exact)), rel=3e-16, abs=0)
    assert float(Fraction(found.sd) ** 2 / variance) == pytest.approx(1, abs=1e-14)


@given(st.floats(-1e12, 1e12), st.floats(1e-9, 1e9))
def test_printed_limits_lie_outward(mean, sd):
    found = toltables.summary_interval(12, mean, sd, **LEVELS)
    lower, upper = map(Fraction, str(found).split("between ")[1].split(" (")[0].split(" and "))
    reach = Fraction(found.k) * Fraction(sd)
    assert lower <= Fraction(mean) - reach < Fraction(mean) + reach <= upper


def test_open_sides_are_infinite():
    assert normal_interval(VALUES, **LEVELS, limits="lower").upper == math.inf
    assert toltables.lognormal_interval(VALUES, **LEVELS, limits="upper").lower == -math.inf


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([1, math.nan, 3], r"data\[1\] must be a finite"),
        ([1, 2, math.inf], r"data\[2\]"),
        ([1, 10**400], r"data\[1\]"),
        ([1, "2"], r"data\[1\] must be a number"),
        ([1, None], r"data\[1\]"),
        ([True, False], r"data\[0\]"),
        (np.ma.array([1.0, 2, 3], mask=[0, 1, 0]), r"data\[1\]"),
        (pd.Series([1, None, 3], dtype="Int64"), r"data\[1\]"),
        (pd.DataFrame(np.ones((5, 3))), "one dimension"),
        ("123", "iterable of numbers"),
        ({1: 2, 3: 4}, "iterable of numbers"),
        (5, "iterable of numbers"),
        ([1.0], "at least 2"),
        ([-1e308, 1e308], "beyond the range"),
    ],
)
def test_bad_data(data, message):
    with pytest.raises(InputError, match=message):
        normal_interval(data, **LEVELS)


def test_lognormal_needs_positive_values():
    with pytest.raises(InputError, match=r"data\[1\] must be above zero"):
        toltables.lognormal_interval([1, 0, 2], **LEVELS)


@pytest.mark.parametrize("name", ["normal", "lognormal", "wilks", "hanson_koopmans"])
def test_constant_data_gets_a_warning(name):
    with pytest.warns(UserWarning, match="no width") as caught:
        found = getattr(toltables, f"{name}_interval")([0.1] * (10 if name == "hanson_koopmans" else 50), **LEVELS)
    assert found.lower == pytest.approx(0.1)
    assert caught[0].filename == __file__


def test_wilks_reports_ranks_and_confidence():
    data = random.Random(1).sample(range(1, 151), 150)
    upper = toltables.wilks_interval(data, **LEVELS, limits="upper")
    assert (upper.upper, upper.ranks) == (142, (142,))
    assert upper.achieved_confidence == pytest.approx(stats.binom.sf(8, 150, 0.1))
    both = toltables.wilks_interval(data, **LEVELS, order=(2, 5))
    assert (both.lower, both.upper, both.ranks) == (2, 146, (2, 146))


@pytest.mark.parametrize("n", [0, 1, 45])
def test_wilks_never_falls_back_on_the_extremes(n):
    with pytest.raises(TooFewObservations) as error:
        toltables.wilks_interval(range(n), **LEVELS)
    assert error.value.required == 46


@settings(max_examples=25)
@given(st.integers(2, 100_000), st.data(), st.sampled_from(["0.001", "0.5", "0.95", "0.999999999"]))
def test_hanson_koopmans_against_the_generator(n, data, confidence):
    j, coverage = data.draw(st.integers(2, n)), 1 - Fraction(1, data.draw(st.sampled_from([2000 * n, 10**9])))
    true = hanson_koopmans_factor(n, j, coverage, Fraction(confidence), 13).value
    found = toltables.hanson_koopmans_factor(n, coverage=coverage, confidence=Fraction(confidence), ranks=(1, j))
    assert 0 <= found / true - 1 <= 1e-9


def test_hanson_koopmans_keeps_its_margin_where_n_magnifies_rounding():
    levels = {"coverage": Fraction("0.9999999957"), "confidence": Fraction("0.001")}
    true = hanson_koopmans_factor(70_707, 70_707, *levels.values(), 15).value
    found = toltables.hanson_koopmans_factor(70_707, **levels, ranks=(1, 70_707))
    assert float(found / true - 1) == pytest.approx(2e-10, abs=5e-12)


def test_hanson_koopmans_with_an_inner_rank_covers_the_worst_case_as_often_as_claimed():
    k = toltables.hanson_koopmans_factor(12, **LEVELS, ranks=(3, 8))
    logs = np.log(np.sort(np.random.default_rng(2).uniform(size=(400_000, 12))))
    covered = logs[:, 7] - k * (logs[:, 7] - logs[:, 2]) <= math.log(0.1)
    assert covered.mean() == pytest.approx(0.95, abs=0.0012)


def test_hanson_koopmans_upper_limit_mirrors_the_lower():
    lower = toltables.hanson_koopmans_interval(VALUES, **LEVELS, ranks=(1, 3))
    upper = toltables.hanson_koopmans_interval([-x for x in VALUES], **LEVELS, ranks=(1, 3), limits="upper")
    assert (upper.upper, upper.ranks) == (-lower.lower, (5, 3))
    assert lower.lower == pytest.approx(10.0 - 0.2 * lower.k)


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (29, {}, "use Wilks"),
        (5, {"limits": "both"}, "one-sided"),
        (5, {"ranks": (2, 2)}, "j in ranks"),
        (5, {"ranks": 3}, "a pair"),
    ],
)
def test_hanson_koopmans_refusals(n, options, message):
    with pytest.raises(InputError, match=message):
        toltables.hanson_koopmans_interval(range(n), **LEVELS, **options)


def test_wallis_table_one():
    # Twelve points with his summary statistics, which are all that the band depends on.
    across, wobble = np.arange(12) - 5.5, np.array([1, -1, -1, 1] * 3)
    x = 4.43 + across * math.sqrt(52.76 / (across @ across))
    y = 11.59 + 16.63 * x + wobble * 14.58 * math.sqrt(10 / 12)
    band = regression_band(x, y, **LEVELS, method="wald-wolfowitz")
    printed = [
        (0, 3.153, -34.38, 57.56),
        (3, 2.776, 21.01, 101.95),
        (4.43, 2.728, 45.48, 125.02),
        (6, 2.786, 70.75, 151.99),
        (9, 3.178, 114.92, 207.60),
    ]
    for at, k, lower, upper in printed:
        found = band.at(at)
        assert round(found.k, 3) == k
        assert (found.lower, found.upper) == pytest.approx((lower, upper), abs=0.02)
    # He rounded x to 0.01 at the two ends, where 1/N' is 1.
    for sign, lower, upper in ((-1, -83.38, 22.74), (1, 147.78, 253.90)):
        found = band.at(4.43 + sign * math.sqrt(52.76 * 11 / 12))
        assert round(found.k, 3) == 3.639
        assert (found.lower, found.upper) == pytest.approx((lower, upper), abs=0.09)
        assert found.extrapolated


def test_regression_against_scipy_far_from_the_origin():
    chance = np.random.default_rng(3)
    x = np.round(chance.uniform(0, 10, 30) * 1024) / 1024
    y = 2 * x + chance.normal(size=30)
    fit, band = stats.linregress(x, y), regression_band(x + 2.0**30, y, **LEVELS)
    assert band.slope == pytest.approx(fit.slope, rel=1e-12)
    at_zero = band.at(2.0**30)
    assert at_zero.mean == pytest.approx(fit.intercept, abs=1e-6)
    assert at_zero.sd / math.sqrt(at_zero.n) == pytest.approx(fit.intercept_stderr, rel=1e-6)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [([0.1] * 3, [1, 2, 3], "x is constant"), ([1, 2, 3], [1, 2], "same length"), ([1, 2], [1, 2], "at least 3")],
)
def test_regression_refusals(x, y, message):
    with pytest.raises(InputError, match=message):
        regression_band(x, y, **LEVELS)


def test_regression_far_outside_and_on_a_line():
    with pytest.warns(UserWarning, match="exactly on a line"):
        band = regression_band([1, 2, 3], [0.1, 0.2, 0.3], **LEVELS)
    with pytest.raises(InputError, match="too far from the data"):
        band.at(100)
