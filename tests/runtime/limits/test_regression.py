import math

import numpy as np
import pytest
from scipy import special, stats

from toltables import InputError, regression_band

LEVELS = {"coverage": 0.90, "confidence": 0.95}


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


def test_lieberman_and_millers_factor():
    x = np.arange(20.0)
    band = regression_band(x, np.sin(x), **LEVELS, simultaneous=True)
    found = band.at(9.5 + math.sqrt(0.2 * 665))  # where the leverage is 0.25
    assert 0 < found.k - 3.94236243448 < 4e-9
    assert found.upper - found.mean == pytest.approx(found.k * band.sd)
    assert (found.method, found.extrapolated) == ("lieberman-miller", True)
    assert "for all x at once" in str(found)
    assert "conservative" in str(found)
    with pytest.raises(InputError, match="'howe' does not go with a simultaneous band"):
        regression_band(x, np.sin(x), **LEVELS, simultaneous=True, method="howe")


@pytest.mark.parametrize(("limits", "coverage"), [("both", 0.9), ("upper", 0.9), ("upper", 0.01)])
def test_a_simultaneous_band_covers_at_every_x_at_once(limits, coverage):
    x, places, trials = np.arange(8.0), np.linspace(-40, 47, 59), 20_000
    ys = np.random.default_rng(4).normal(size=(8, trials))
    (slopes, intercepts), squares, *_ = np.polyfit(x, ys, 1, full=True)
    fits = intercepts + slopes * places[:, None]

    def confidence(simultaneous):
        band = regression_band(x, ys[:, 0], coverage=coverage, confidence=0.9, limits=limits, simultaneous=simultaneous)
        reach = np.outer([band.at(place).k for place in places], np.sqrt(squares / 6))
        covered = special.ndtr(fits + reach) - (limits == "both") * special.ndtr(fits - reach)
        return (covered >= coverage).all(axis=0).mean()

    assert confidence(simultaneous=False) < 0.88
    assert 0.9 < confidence(simultaneous=True) < 0.99
