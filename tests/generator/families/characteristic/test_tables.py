import csv
import math
from decimal import Decimal

import numpy as np
import pytest
from scipy import stats

import toltables
from published import published_path, published_rows
from stored import cell_error
from toltables._base.rounding import fixed
from toltables_generate.catalogue import TABLES, compute_row
from toltables_generate.store import Store
from toltables_generate.verify.routes import PROOF


def cells(name, *columns):
    return {tuple(row[column] for column in columns): row for row in Store().read(name)}


def further(name):
    with published_path(f"further/{name}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def test_en_1990_is_at_or_below_the_rounded_factor_as_the_card_says():
    stored, gaps = cells("expectation", "n", "coverage", "sigma_known", "sides"), {}
    for row in further("en1990"):
        cell = float(row["n"]), {"D1": 0.95, "D2": 0.999}[row["table"]], int(row["v_known"]), 1
        gaps[cell] = Decimal(fixed(stored[cell]["k_digits"], 2, "nearest")) - Decimal(row["k"])
    assert (len(gaps), sum(gap > 0 for gap in gaps.values()), min(gaps.values())) == (39, 27, 0)
    assert max(gaps.values()) == gaps[math.inf, 0.999, 1, 1] == Decimal("0.05")
    assert (gaps[1, 0.95, 1, 1], gaps[20, 0.999, 0, 1]) == (Decimal("0.02"), Decimal("0.03"))


def test_en_14358_is_the_one_sided_factor_to_nearest():
    stored, printed = cells("one-sided", "n", "coverage", "confidence"), further("en14358")
    assert len(printed) == 10
    for row in printed:
        assert fixed(stored[float(row["n"]), 0.95, 0.75]["k_digits"], 2, "nearest") == row["k"]


def test_cmh_17_differs_as_the_card_says():
    for row in published_rows("cmh17_one_sided"):
        k = toltables.k_factor(row.n, coverage=row.coverage, confidence=0.95, sides=1)
        assert fixed(k, 3, "nearest") == row.value or (row.coverage == 0.9 and 0 < float(row.value) - k < 0.0018)


@pytest.mark.parametrize(("name", "function"), [("expectation", "expectation_factor"), ("known-sigma", "k_factor")])
def test_the_runtime_is_just_above_the_table(name, function):
    for row in Store().read(name)[::7]:
        asked = {key: row[key] for key in ("coverage", "confidence", "sides", "df") if key in row}
        assert 0 <= getattr(toltables, function)(row["n"], **asked) - row["k"] <= 1e-9 * max(1, row["k"])


@pytest.mark.parametrize(
    ("coverage", "digits"), [("0.6", "0." + "3" * 30), ("0.4", "-0." + "3" * 30), ("0.5", "0." + "0" * 29)]
)
@pytest.mark.usefixtures("prover")
def test_rational_factors_from_the_closed_form_of_t_on_2_df(coverage, digits):
    point = {"n": Decimal(3), "coverage": Decimal(coverage), "sides": Decimal(1), "sigma_known": Decimal(0)}
    row = compute_row(TABLES["expectation"], point)
    assert row["k_digits"] == digits
    cell_error(PROOF, TABLES["expectation"], row)


@pytest.mark.parametrize("sides", [1, 2])
def test_both_tables_on_raw_samples(sides):
    values = np.random.default_rng(sides).normal(size=(100_000, 6))
    sample, following = values[:, :5], values[:, 5]
    mean, expected = sample.mean(axis=1), cells("expectation", "n", "coverage", "sigma_known", "sides")
    for known, s in enumerate((sample.std(axis=1, ddof=1), 1)):
        distance = abs(following - mean) if sides == 2 else following - mean
        assert (distance <= expected[5, 0.9, known, sides]["k"] * s).mean() == pytest.approx(0.9, abs=0.004)
    k = cells("known-sigma", "n", "coverage", "confidence", "sides")[5, 0.95, 0.75, sides]["k"]
    covered = stats.norm.cdf(mean + k) - (sides - 1) * stats.norm.cdf(mean - k)
    assert (covered >= 0.95).mean() == pytest.approx(0.75, abs=0.005)
