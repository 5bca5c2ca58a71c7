"""The runtime's simultaneous factors against the generator's, which share no code with them."""

import math
import random
from fractions import Fraction

import pytest

from toltables import simultaneous_factor
from toltables_generate.families.simultaneous import compute
from toltables_generate.store import Store


def random_request(seed):
    chance = random.Random(seed)

    def spread(low, high):
        return Fraction(f"{math.exp(chance.uniform(math.log(low), math.log(high))):.3g}")

    def level():
        return chance.choice([Fraction("0.95"), spread(0.001, 0.9), 1 - spread(1e-9, 0.1)])

    n, populations = round(spread(2, chance.choice([30, 1e5]))), round(spread(2, chance.choice([10, 1e4])))
    n, df = chance.choice([(n, populations * (n - 1)), (spread(0.1, 100), spread(1, 1e4))])
    sizes = {"n": Fraction(n), "df": Fraction(df), "populations": populations}
    return {"sides": chance.choice([1, 2]), **sizes, "coverage": level(), "confidence": level()}


def excess(request):
    true = compute.simultaneous_factor(**request, digits=13).value
    return float((simultaneous_factor(**request) - true) / max(1, abs(true)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(50))
def test_never_too_small_nor_far_over(seed):
    assert 0 < excess(random_request(seed)) < 1e-9


def test_a_negative_factor():
    levels = {"coverage": Fraction("0.1"), "confidence": Fraction("0.9")}
    request = {"sides": 1, "n": Fraction(12), "df": Fraction(33), "populations": 3, **levels}
    assert simultaneous_factor(**request) < 0 < excess(request) < 1e-9


@pytest.mark.slow
def test_the_stored_table():
    for row in random.Random(1).sample(Store().read("simultaneous"), 400):
        request = {name: row[name] for name in ("n", "populations", "coverage", "confidence", "sides")}
        assert 0 <= simultaneous_factor(**request) - row["k"] < 1e-9 * row["k"], row
