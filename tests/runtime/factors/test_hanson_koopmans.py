import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import toltables
from toltables_generate.families.hanson_koopmans.compute import hanson_koopmans_factor

LEVELS = {"coverage": 0.90, "confidence": 0.95}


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
