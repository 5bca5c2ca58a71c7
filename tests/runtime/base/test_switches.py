import numpy as np
import pytest

import toltables

RISKS = {"acceptable": 0.01, "rejectable": 0.06, "producer_risk": 0.05, "consumer_risk": 0.1}
CALLS = {
    "log": lambda on: toltables.prediction_interval([1, 2, 4], confidence=0.9, log=on),
    "simultaneous": lambda on: toltables.regression_band(
        [1, 2, 3], [1, 3, 4], coverage=0.9, confidence=0.9, simultaneous=on
    ),
    "sigma_known": lambda on: toltables.variables_plan(**RISKS, sigma_known=on),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_switch_is_true_or_false(name):
    assert getattr(CALLS[name](np.True_), name) is True
    for value in ("no", None, np.array([True, False])):
        with pytest.raises(toltables.InputError, match=f"{name} must be True or False"):
            CALLS[name](value)


def test_a_lot_is_one_number():
    with pytest.raises(toltables.InputError, match="lot"):
        toltables.success_run_size(reliability=0.9, confidence=0.9, lot=np.array([100, 200]))
