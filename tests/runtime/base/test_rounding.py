import math

from toltables._base.rounding import achieved_percent, fixed


def test_rounding_directions():
    assert [fixed("-1.25", 1, way) for way in ("up", "down", "nearest")] == ["-1.2", "-1.3", "-1.3"]
    assert fixed("2.0000", 2, "up") == "2.00"
    assert float(achieved_percent(math.nextafter(1, 0))[:-1]) < 100
