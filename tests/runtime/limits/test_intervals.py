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
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import toltables
from published import published_path
from toltables import InputError, TooFewObservations, normal_interval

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
