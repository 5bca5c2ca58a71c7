"""The runtime's prediction factors against the generator's, which share no code with them."""

import math
import random
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction

import pytest
from mpmath import mp

from toltables import prediction_factor
from toltables_generate.families.prediction.compute import NeededWidth
from toltables_generate.families.prediction.studentized import studentized_factor
from toltables_generate.store import Store


@dataclass(frozen=True)
class Passes:
    future: int
    inside: int
    rule: str
    occasions: int

    def __call__(self, share, bits):
        with localcontext() as context:
            context.prec = 45
            p, m = min(max(Decimal(share) / (1 << bits), Decimal("1e-60")), 1 - Decimal("1e-44")), self.future
            if self.rule == "california":
                once = p + (1 - p) * p ** (m - 1)
            elif self.rule:
                once = p + (1 - p) * (p**3 + 3 * p * p * (1 - p))
            else:
                once = sum(math.comb(m, j) * p**j * (1 - p) ** (m - j) for j in range(self.inside or m, m + 1))
            return int(once**self.occasions * (1 << bits))


def true_factor(n, *, confidence, future, sides, df, inside=None, rule=None, occasions=1, mean_of=1):
    size, freedom = (value if value == math.inf else Fraction(str(value)) for value in (n, df))
    width = NeededWidth(size / mean_of, sides, Passes(future, inside, rule, occasions))
    return studentized_factor(width, freedom, 1 - Fraction(str(confidence)), 13).value / mp.sqrt(mean_of)


def random_request(seed):
    chance = random.Random(seed)

    def spread(low, high):
        return float(f"{math.exp(chance.uniform(math.log(low), math.log(high))):.3g}")

    n = round(spread(2, chance.choice([30, 1e6])))
    n, df = chance.choice([(n, n - 1), (n, n - 1), (spread(0.5, 100), spread(1, 1e6)), (n, math.inf), (math.inf, n)])
    future = round(spread(2, 12))
    plan = chance.choice(
        [
            {"future": round(spread(1, 1e6))},
            {"future": future, "inside": chance.randint(1, future)},
            {"future": future, "inside": 1},
            {"future": 5 * future, "inside": 5 * future - chance.randint(1, 4)},
            {"future": future, "rule": "california"},
            {"future": 4, "rule": "modified-california"},
        ]
    )
    repeats = {"occasions": chance.choice([1, round(spread(2, 1000))]), "mean_of": chance.choice([1, 1, 1, 4])}
    confidence = chance.choice([0.95, spread(0.001, 0.9), float(1 - Fraction(str(spread(1e-9, 0.1))))])
    return {"n": n, "df": df, "confidence": confidence, "sides": chance.choice([1, 2]), **plan, **repeats}


def excess(request):
    true = true_factor(**request)
    return float((prediction_factor(**request) - true) / max(1, abs(true)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_never_too_small_nor_far_over(seed):
    assert 0 < excess(random_request(seed)) < 1e-9


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "confidence", "future", "inside"),
    [(20, 0.9, 4, 1), (2, 0.001, 2, 2), (50, 0.999999, 30, 1), (5, 0.4999999, 3, 2), (5, 0.5 - 1e-11, 3, 2)],
)
def test_negative_factors(n, confidence, future, inside):
    request = {"n": n, "df": n - 1, "confidence": confidence, "future": future, "inside": inside, "sides": 1}
    assert true_factor(**request) < 0
    assert 0 < excess(request) < 1e-9


@pytest.mark.slow
def test_the_stored_table():
    for row in random.Random(1).sample(Store().read("prediction"), 200):
        k = prediction_factor(row["n"], **{name: row[name] for name in ("confidence", "future", "sides")})
        assert 0 < k - row["k"] < 1e-9 * row["k"], row
