import math
import pickle
import statistics

import pytest

from toltables import InputError, Interval, TooFewObservations, prediction_interval

VALUES = [9.8, 10.1, 10.0, 10.3, 9.9, 10.4, 9.7, 10.0, 10.2, 9.6]


def test_limits_and_their_sentence():
    found, reach = prediction_interval(VALUES, confidence=0.95, future=5), 3.32099568111 * statistics.stdev(VALUES)
    assert isinstance(found, Interval)
    assert found.coverage is None
    assert 0 < 10 - reach - found.lower < 1e-9
    assert 0 < found.upper - 10 - reach < 1e-9
    assert str(found) == (
        "With 95% confidence, all of the next 5 values will lie between 9.14252 and 10.8575 (two-sided prediction; "
        "exact method, assuming a normal distribution; n = 10, mean = 10.0000, s = 0.258199, k = 3.3210)."
    )
    assert pickle.loads(pickle.dumps(found)) == found


def test_on_logarithms():
    found = prediction_interval(map(math.exp, VALUES), confidence=0.95, future=5, limits="upper", log=True)
    assert (found.lower, found.distribution, found.future) == (-math.inf, "lognormal", 5)
    assert found.upper == pytest.approx(math.exp(10 + 2.88677841567 * statistics.stdev(VALUES)), rel=1e-9)


def test_a_negative_factor_puts_a_lower_limit_above_the_mean():
    found = prediction_interval(VALUES * 2, confidence=0.90, future=4, inside=1, limits="lower")
    assert found.lower == pytest.approx(10 + 0.110825662689 * statistics.stdev(VALUES * 2), rel=1e-10)


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ({}, "the next value will lie between"),
        ({"future": 2}, "both of the next 2 values"),
        ({"future": 3, "inside": 1, "occasions": 10}, "on every one of 10 occasions, at least 1 of the next 3 values"),
        ({"mean_of": 4, "log": True}, "the next geometric mean of 4 values"),
        ({"future": 4, "rule": "california"}, "or else all of the 3 after it will"),
        ({"rule": "modified-california"}, "or else at least 2 of the 3 after it will"),
    ],
)
def test_the_sentence_states_the_plan(plan, words):
    assert words in str(prediction_interval(VALUES, confidence=0.95, **plan))


def test_bad_data():
    with pytest.raises(TooFewObservations):
        prediction_interval([1], confidence=0.95)
    with pytest.raises(InputError, match=r"data\[1\] must be above zero"):
        prediction_interval([1, 0, 2], confidence=0.95, log=True)
    with pytest.warns(UserWarning, match="all the values are equal"):
        assert prediction_interval([2, 2, 2], confidence=0.95).upper == 2
