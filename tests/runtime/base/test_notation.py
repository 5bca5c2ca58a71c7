import math

from hypothesis import given
from hypothesis import strategies as st

import toltables
from toltables._base.notation import parse_axis


def test_grid_notation():
    assert [float(n) for n in parse_axis("2(1)4 (3) 10, ∞,3,0.1(0.1)0.3")] == [0.1, 0.2, 0.3, 2, 3, 4, 7, 10, math.inf]


@given(st.one_of(st.text(max_size=20), st.text("0123456789(),.e- inf", max_size=14)))
def test_any_grid_gives_ascending_values_or_an_input_error(text):
    try:
        values = parse_axis(text)
    except toltables.InputError as error:
        assert "grid for n" in str(error)
    else:
        assert values
        assert list(values) == sorted(set(values))
