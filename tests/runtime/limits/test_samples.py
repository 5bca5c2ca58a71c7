import datetime

import numpy as np
import pandas as pd
import pytest

import toltables
from toltables import InputError

LEVELS = {"coverage": 0.5, "confidence": 0.5}
VALUES = [9.8, 10.1, 10.0, 10.3, 9.9]
NARROW = {
    "array": lambda data: np.array(data, dtype="float32"),
    "half": lambda data: np.array(data, dtype="float16"),
    "big-endian": lambda data: np.array(data, dtype=">f4"),
    "scalars": lambda data: [np.float32(each) for each in data],
    "mixed": lambda data: [np.float16(data[0]), *data[1:]],
    "series": lambda data: pd.Series(data, dtype="float32"),
    "half series": lambda data: pd.Series(data, dtype="float16"),
    "nullable": lambda data: pd.Series(data, dtype="Float32"),
    "arrow": lambda data: pd.Series(data, dtype="float32[pyarrow]"),
    "category": lambda data: pd.Series(data, dtype="float32").astype("category"),
    "index": lambda data: pd.Index(data, dtype="float32"),
}


@pytest.mark.parametrize("form", NARROW.values(), ids=NARROW)
def test_narrow_floats_mean_the_decimal_that_they_print_as(form):
    assert toltables.wilks_interval(form(VALUES), **LEVELS, order=1).lower == 9.8
    assert toltables.normal_interval(form(VALUES), **LEVELS) == toltables.normal_interval(VALUES, **LEVELS)
    band = toltables.regression_band(form(VALUES), [1, 3, 2, 5, 2], **LEVELS)
    assert band.x_range == (9.8, 10.3)
    assert not band.at(np.float32(9.8)).extrapolated


def test_doubles_keep_all_their_digits():
    widened = np.array(VALUES, dtype="float32").astype("float64")
    for data in (widened, pd.Series(widened)):
        assert toltables.wilks_interval(data, **LEVELS, order=1).lower == 9.800000190734863


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]"])
def test_a_gap_among_narrow_floats_is_refused(dtype):
    with pytest.raises(InputError, match=r"data\[1\]"):
        toltables.normal_interval(pd.Series([1, None, 3], dtype=dtype), **LEVELS)


@pytest.mark.parametrize(
    "data",
    [
        *(np.array([1, 2, 4], dtype=dtype) for dtype in ("m8[s]", "m8[ns]", "M8[D]", "M8[ns]")),
        pd.Series(pd.to_timedelta([1, 2, 4], unit="s")),
        [datetime.timedelta(1), datetime.timedelta(2)],
    ],
)
def test_times_are_refused(data):
    with pytest.raises(InputError, match=r"data\[0\] must be a number.*times"):
        toltables.normal_interval(data, **LEVELS)
