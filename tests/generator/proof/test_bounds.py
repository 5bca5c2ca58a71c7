"""Each inequality that the proof rests on, against the quantity that it bounds.

A right answer says little about them: the errors that they bound are far smaller than the digits that are proved.
"""

import cmath
import math
import random
from fractions import Fraction

import pytest
from flint import acb, arb, ctx
from scipy import integrate, optimize, special

from toltables_generate.proof.confidence import MeanError, _largest_density, _Rule, confidence
from toltables_generate.proof.curves import EqualTailed, OneSided, TwoSided
from toltables_generate.proof.factors import NormalFactor
from toltables_generate.proof.half_width import _tanh_bound, half_width, steepest
from toltables_generate.proof.quadrature import box_around, choose_degree, nodes

SLACK = 1e-7  # for SciPy's own error


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(160):
        yield


def complex_r(x, coverage):
    """From the real axis by the differential equation, and then confirmed by the definition."""

    def surplus(r, at):
        return special.ndtr(at + r) - special.ndtr(at - r) - coverage

    start = complex(optimize.brentq(surplus, 0, abs(x) + 10, (-abs(x.real),), xtol=1e-15))
    path = integrate.solve_ivp(
        lambda y, r: [1j * cmath.tanh((x.real + 1j * y) * r[0])], (0, x.imag), [start], "DOP853", rtol=1e-11, atol=1e-14
    )
    r = path.y[0, -1]
    assert abs(x.imag) > 2 or abs(surplus(r, x)) < 1e-7
    return r


def on_curve(curve, t):
    """x, log w and its derivative."""
    coverage = float(curve.coverage)
    if isinstance(curve, OneSided):
        return curve.sign * cmath.exp(t) - special.ndtri(coverage), t, 1
    w = complex_r(t, coverage) if isinstance(curve, TwoSided) else special.ndtri((1 + coverage) / 2) + t
    return t, cmath.log(w), (cmath.tanh(t * w) if isinstance(curve, TwoSided) else 1) / w


@pytest.mark.parametrize("kind", [TwoSided, EqualTailed, lambda coverage: OneSided(coverage, -1)])
def test_a_curves_bounds_hold_on_the_ellipse(kind):
    chance, bounded = random.Random(1), 0
    for _ in range(80):
        curve = kind(Fraction(chance.choice(["0.001", "0.5", "0.9", "0.999999"])))
        low, half, rho = chance.choice([0, chance.uniform(0, 4)]), 2 ** chance.uniform(-6, 1), chance.choice([1.5, 6])
        bounds = curve.around(box_around((low, low + 2 * half), rho))
        bounded += bounds is not None
        for turn in range(5) if bounds else ():
            on_circle = cmath.rect(rho * (1 - SLACK), math.pi * turn / 4)
            x, log_w, rate = on_curve(curve, low + half + half * (on_circle + 1 / on_circle) / 2)
            assert bounds.x.contains(acb(x))
            assert bounds.least - SLACK < log_w.real < bounds.most + SLACK
            assert abs(log_w.imag) < bounds.angle + SLACK
            assert abs(rate) < bounds.rate * (1 + SLACK)
    assert bounded > 30


def test_no_bound_is_given_around_a_singularity():
    """At P = 0.9, r has a branch point on the imaginary axis, under 1; z + t vanishes at −1.645."""
    assert TwoSided(Fraction("0.9")).around(box_around((0.0, 1.0), 6)) is None
    assert EqualTailed(Fraction("0.9")).around(box_around((0.0, 1.0), 11)) is None


def test_the_bound_on_tanh():
    chance = random.Random(5)
    for _ in range(200):
        (least, most), height = sorted(chance.uniform(0, 2) for _ in range(2)), chance.uniform(0, 3)
        found = max(abs(cmath.tanh(complex(p, height * j / 50))) for p in (least, most) for j in range(51))
        assert found * (1 - SLACK) < _tanh_bound(*map(arb, (least, most, height)))
    assert not _tanh_bound(arb(0), arb(1), arb(2)).is_finite()


def test_the_slope_bounds_tanh_wherever_r_may_stray():
    chance, bounded = random.Random(6), 0
    for _ in range(200):
        x, r, height = chance.uniform(0, 3), chance.uniform(0.1, 3), chance.uniform(0, 1)
        slope = steepest(*map(arb, (x, x, r, r, height)))
        bounded += slope is not None
        for turn in range(24) if slope is not None else ():
            strayed = r + cmath.rect(float(slope) * height, math.pi * turn / 12)
            assert abs(cmath.tanh(complex(x, height) * strayed)) < slope
    assert bounded > 50


def test_a_poor_guess_gives_the_right_half_width_or_none(monkeypatch):
    true = half_width(arb(1), arb("0.9"))
    for guess in (-3.0, 0.1, 2.0, 3.5, 9.0, 1e9, math.nan):
        monkeypatch.setattr("toltables_generate.proof.half_width._guess", lambda *_, guess=guess: guess)
        found = half_width(arb(1), arb("0.9"))
        assert found.overlaps(true)
        assert found.is_finite() or guess != 2.0


def test_the_half_width_holds_the_root_for_a_whole_ball():
    around = half_width(arb(1, 1e-4), arb("0.9"))
    assert all(around.contains(complex_r(complex(x), 0.9).real) for x in (0.9999, 1.0001))
    assert around.rad() < 1e-3
    # Newton's step from so wide a ball leaves the range whose slopes it used, and so proves nothing.
    assert not half_width(arb(1, 0.18), arb("0.9")).is_finite()


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("populations", [1, 5])
def test_the_bound_on_the_distribution_of_the_mean(sides, populations):
    chance, half = random.Random(2), Fraction(1, 2)
    mean = MeanError(NormalFactor("exact", sides, Fraction(4), Fraction(3), half, half, populations))
    for _ in range(300):
        x = complex(chance.uniform(-2, 2), chance.uniform(-2, 2))
        assert abs(sides * special.ndtr(2 * x) - sides + 1) ** populations < mean.largest(acb(x)) * (1 + SLACK)


def test_the_bound_on_the_density_of_log_s():
    chance = random.Random(3)
    for _ in range(300):
        shape, angle = 10 ** chance.uniform(-0.3, 1.5), chance.choice([0.1, 0.7, 3]) * chance.random()
        least, most = sorted(chance.uniform(-2, 1) for _ in range(2))
        points = (complex(least + (most - least) * i / 20, angle * j / 4) for i in range(21) for j in range(5))
        found = max((shape * (math.log(shape) + 2 * at - cmath.exp(2 * at))).real for at in points)
        bound = _largest_density(*map(arb, (shape, least, most, angle)))
        assert found + math.log(2) - math.lgamma(shape) < bound.log() + SLACK


@pytest.mark.parametrize(("n", "coverage", "panel"), [(100, "0.9", (0.0, 0.5)), (10**6, "0.01", (0.008, 0.0081))])
def test_the_bound_on_the_whole_integrand(n, coverage, panel):
    factor = NormalFactor("equal-tailed", 2, Fraction(n), Fraction(4), Fraction(coverage), Fraction(1, 2))
    curve, (low, high) = EqualTailed(factor.coverage), panel
    log_k = on_curve(curve, low)[1].real
    x, log_w, rate = on_curve(curve, complex((low + high) / 2, (high - low) / 2 * (3.5 - 1 / 3.5) / 2))
    zeta = 2 * cmath.exp(2 * (log_w - log_k))
    found = abs(special.erf(x * math.sqrt(n / 2)) * 2 * zeta**2 * cmath.exp(-zeta) * rate)
    assert found < _Rule(factor, 1, log_k, 10)._largest(panel, 3.5)


@pytest.mark.parametrize("degree", [4, 12, 32])
def test_the_quadrature_bound_is_true_and_nearly_attained(degree):
    """Chebyshev's polynomial of twice the degree is the first that the rule gets wrong, by about π/2."""
    order, panel = 2 * degree, (1.0, 7.0)

    def largest(rho):
        return (arb(rho) ** order + arb(rho) ** -order) / 2

    found, error = choose_degree(panel, largest, arb(12), 64)
    total = sum(weight * ((t - 4) / 3).chebyshev_t(order) for t, weight in nodes(panel, found))
    assert found == degree
    assert error / 3 < abs(total - arb(6) / (1 - order**2)) < error


@pytest.mark.slow
@pytest.mark.parametrize(("method", "sides"), [("exact", 1), ("exact", 2), ("equal-tailed", 2)])
def test_a_coarse_ball_holds_a_fine_one(method, sides):
    chance = random.Random(4)
    for _ in range(25):
        n, df = (Fraction(10 ** chance.uniform(least, 3)) for least in (-2, 0))
        levels = Fraction(chance.uniform(0.01, 0.99)), Fraction(1, 2)
        factor = NormalFactor(method, sides, n, df, *levels, chance.choice([1, 1, 8]))
        k = Fraction(chance.uniform(0.2, 4) * chance.choice([1, (-1) ** sides]))
        fine = confidence(factor, k, 60)
        assert fine.rad() < 2**-54
        for bits in (3, 10, 24):
            coarse = confidence(factor, k, bits)
            assert coarse.overlaps(fine)
            assert coarse.rad() < 2 ** (5 - bits)
