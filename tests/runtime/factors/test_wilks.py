import math
from decimal import Inexact, localcontext
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp
from scipy import special

from toltables import InputError, TooFewObservations, wilks_confidence, wilks_coverage, wilks_order, wilks_sample_size

levels = st.fractions(Fraction(1, 100), Fraction(99, 100), max_denominator=100)


def exact_confidence(n, blocks, coverage):
    return sum(math.comb(n, i) * (1 - coverage) ** i * coverage ** (n - i) for i in range(blocks, n + 1))


@pytest.mark.parametrize(
    ("coverage", "sizes"), [(0.95, [59, 93, 124, 153, 181, 208]), (0.90, [29, 46, 61, 76, 89, 103])]
)
def test_reference_sizes(coverage, sizes):
    assert [wilks_sample_size(coverage=coverage, confidence=0.95, sides=1, order=b) for b in range(1, 7)] == sizes
    assert wilks_sample_size(coverage=coverage, confidence=0.95, order=(2, 3)) == sizes[4]


def test_reference_orders():
    orders = [wilks_order(n, coverage=0.9, confidence=0.95, sides=1) for n in (150, 250, 500, 1000, 5000)]
    assert orders == [9, 17, 39, 85, 465]


def test_a_one_sided_size_does_not_serve_two_sides():
    assert round(wilks_confidence(30, coverage=0.9), 3) == 0.816
    with pytest.raises(TooFewObservations, match="46") as error:
        wilks_order(30, coverage=0.9, confidence=0.95)
    assert error.value.required == 46


def test_ties():
    assert wilks_sample_size(coverage=0.9, confidence=0.19, sides=1) == 2
    assert wilks_sample_size(coverage=0.9, confidence=math.nextafter(0.19, 1), sides=1) == 3
    assert wilks_confidence(2, coverage=0.9, sides=1) == 0.19
    assert wilks_sample_size(coverage=0.5, confidence=0.5, order=100_000) == 399_999
    assert wilks_order(999_999_999, coverage=0.5, confidence=0.5, sides=1) == 500_000_000


@given(st.integers(1, 400), st.data(), levels)
def test_every_tie_is_decided_exactly(n, data, coverage):
    blocks = data.draw(st.integers(1, n))
    achieved = exact_confidence(n, blocks, coverage)
    design = {"coverage": coverage, "sides": 1, "order": blocks}
    found = wilks_confidence(n, **design)
    assert Fraction(repr(found)) <= achieved < Fraction(repr(math.nextafter(found, 2)))
    if achieved.denominator < 10**300:
        assert wilks_sample_size(confidence=achieved, **design) == n
        assert wilks_sample_size(confidence=achieved + Fraction(1, achieved.denominator * 10**60), **design) == n + 1


@pytest.mark.parametrize(("coverage", "order"), [(0.9997, 100_000), (0.999999, 300), (0.01, 5000)])
def test_large_sizes_against_scipy(coverage, order):
    n = wilks_sample_size(coverage=coverage, confidence=0.97, order=order)
    outside = float(1 - Fraction(repr(coverage)))
    below, at = (special.betainc(2 * order, size - 2 * order + 1, outside) for size in (n - 1, n))
    assert below < 0.97 <= at
    assert wilks_confidence(n, coverage=coverage, order=order) == pytest.approx(at, abs=1e-8)
    assert wilks_order(n, coverage=coverage, confidence=0.97) == order
    assert (
        wilks_coverage(n - 1, confidence=0.97, order=order)
        < coverage
        <= wilks_coverage(n, confidence=0.97, order=order)
    )


def test_a_size_at_which_doubles_cannot_tell_neighbours_apart():
    n = wilks_sample_size(coverage=0.99999999, confidence=0.97)
    with mp.workdps(50):
        share = mp.mpf("0.99999999")
        below, at = (1 - share**size - size * (1 - share) * share ** (size - 1) for size in (n - 1, n))
        assert below < mp.mpf("0.97") <= at


def test_levels_at_the_ends():
    assert wilks_sample_size(coverage=1e-300, confidence=1e-300, order=3) == 6
    assert wilks_sample_size(coverage=0.999999999, confidence=0.95, sides=1) == math.ceil(
        math.log(0.05) / math.log1p(-1e-9)
    )
    assert wilks_confidence(10**9, coverage=0.5) == math.nextafter(1, 0)
    assert wilks_confidence(10**5, coverage=0.999, order=40_000) == 0


def test_the_callers_decimal_context_does_not_matter():
    with localcontext() as context:
        context.prec, context.traps[Inexact] = 3, True
        assert wilks_sample_size(coverage=0.96, confidence=0.98, sides=1) == 96


@pytest.mark.parametrize("order", [0, 1.5, 100_001, (1, 2, 3), (0, 1), "1", True, None])
def test_bad_order(order):
    with pytest.raises(InputError, match=r"^order must be"):
        wilks_sample_size(coverage=0.9, confidence=0.9, order=order)


def test_other_bad_input():
    with pytest.raises(InputError, match="for two sides"):
        wilks_sample_size(coverage=0.9, confidence=0.9, sides=1, order=(1, 2))
    with pytest.raises(InputError, match=r"write 0\.9"):
        wilks_confidence(10, coverage=90)
    with pytest.raises(TooFewObservations):
        wilks_coverage(3, confidence=0.9, order=2)
