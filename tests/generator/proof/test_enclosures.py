"""The prover's enclosures against closed forms, and against values from elsewhere."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest
from mpmath import mp

from toltables_generate.proof import confidence
from toltables_generate.proof.decide import compare, enclose
from toltables_generate.proof.factors import HansonKoopmansFactor, NormalFactor, Undecided, student_factor
from toltables_generate.verify.routes import CellFault, prove_less, prove_stored

INF = math.inf


@pytest.fixture(autouse=True)
def fifty_digits():
    with mp.workdps(50):
        yield


def factor(method, sides, *numbers, populations=1):
    return NormalFactor(method, sides, *(INF if each == INF else Fraction(str(each)) for each in numbers), populations)


def real(value):
    return mp.mpf(str(value))


def z(level):
    return mp.sqrt(2) * mp.erfinv(2 * real(level) - 1)


def bounds(true_factor, near):
    low, high = enclose(true_factor, float(near), 30)
    assert 0 <= high - low <= max(1, abs(high)) * Decimal("1.1e-29")
    return real(low), real(high)


def assert_encloses(true_factor, value):
    low, high = bounds(true_factor, value)
    assert low <= value <= high


def assert_brackets(true_factor, confidence_of):
    """The search starts from 1, which may be far from the factor."""
    low, high = bounds(true_factor, enclose(true_factor, 1.0, 12)[0])
    assert (
        confidence_of(low)
        < mp.mpf(true_factor.confidence.numerator) / true_factor.confidence.denominator
        < confidence_of(high)
    )


@pytest.mark.parametrize("level", ["0.001", "0.3", "0.5000001", "0.999999999"])
@pytest.mark.parametrize("n", ["0.01", "7"])
def test_students_t_on_one_and_two_degrees_of_freedom(level, n):
    q, root_n = real(level), mp.sqrt(real(n))
    assert_encloses(factor("exact", 1, n, 1, 0.5, level), mp.tan(mp.pi * (q - 0.5)) / root_n)
    assert_encloses(factor("exact", 1, n, 2, 0.5, level), (2 * q - 1) / mp.sqrt(2 * q * (1 - q)) / root_n)


def test_students_t_on_a_fraction_of_degrees_of_freedom():
    def below(k):
        return 1 - mp.betainc(0.625, 0.5, 0, 1.25 / (1.25 + k * k * 3 / 4), regularized=True) / 2

    assert_brackets(student_factor(Fraction(3), Fraction(5, 4), Fraction("0.99")), below)


@pytest.mark.parametrize("coverage", ["0.1", "0.9"])
def test_a_sample_of_two_has_confidence_one_less_the_coverage_squared_at_its_extreme_value(coverage):
    share = Decimal(coverage)
    assert_encloses(factor("exact", 1, 2, 1, share, 1 - share**2), 1 / mp.sqrt(2))
    assert_encloses(factor("exact", 1, 2, 1, share, (1 - share) ** 2), -1 / mp.sqrt(2))


@pytest.mark.parametrize(("n", "coverage", "level"), [(0.01, 0.001, 0.001), (3, 0.9, 0.95), (1e9, 0.999999999, 0.5)])
def test_equal_tails_on_two_degrees_of_freedom(n, coverage, level):
    def mean_of_exponential(k):
        a, b = z((1 + real(coverage)) / 2) / k, 1 / (k * mp.sqrt(real(n)))
        spread = 1 + 2 * b * b
        return mp.exp(-a * a / spread) * mp.erfc(a * b * mp.sqrt(2 / spread)) / mp.sqrt(spread)

    assert_brackets(factor("equal-tailed", 2, n, 2, coverage, level), mean_of_exponential)


@pytest.mark.parametrize("coverage", [0.02, 0.3, 0.9, 0.98])
def test_two_sides_where_the_integral_has_a_closed_form(coverage):
    """At n = df = 2 the confidence of 1 is Φ(−√2·z). Rounded to 40 digits, it moves the factor by less than 1e-35."""
    two_sided = factor("exact", 2, 2, 2, coverage, mp.nstr(mp.ncdf(-mp.sqrt(2) * z(coverage)), 40))
    assert [compare(1 + Fraction(step, 10**35), two_sided, 35) for step in (-1, 1)] == [-1, 1]


def test_a_known_mean_or_sigma():
    assert_encloses(factor("exact", 2, INF, 2, 0.9, 0.95), z(0.95) / mp.sqrt(-mp.log(real(0.95))))
    assert_encloses(factor("exact", 1, INF, 2, 0.1, 0.95), z(0.1) / mp.sqrt(-mp.log(real(0.05))))
    assert_encloses(factor("exact", 1, 4, INF, 0.1, 0.95), z(0.1) + z(0.95) / 2)
    assert_encloses(factor("exact", 1, 4, INF, 0.1, 0.81, populations=2), z(0.1) + z(0.9) / 2)
    assert_encloses(factor("equal-tailed", 2, 4, INF, 0.9, 0.98), z(0.95) + z(0.99) / 2)
    assert_encloses(factor("exact", 2, INF, INF, 0.9, 0.3), z(0.95))
    low, high = bounds(factor("exact", 2, 4, INF, 0.9, 0.98), 2.4)
    assert mp.ncdf(z(0.99) / 2 + low) - mp.ncdf(z(0.99) / 2 - low) < real(0.9)
    assert mp.ncdf(z(0.99) / 2 + high) - mp.ncdf(z(0.99) / 2 - high) > real(0.9)


def test_hanson_koopmans_for_two_values():
    def held(k):
        outside = real(0.1)
        return outside**2 + 2 * (outside ** (1 / k) - outside**2) / (2 - 1 / k)

    assert_brackets(HansonKoopmansFactor(2, 2, Fraction("0.9"), Fraction("0.95")), held)


@pytest.mark.parametrize(
    ("true_factor", "value"),
    [
        (factor("exact", 2, 2, 1, 0.95, 0.95), "36.5192146120607417920801425131"),
        (factor("exact", 2, 10, 270, 0.95, 0.95), "2.32377471017487"),
        (factor("exact", 2, 1, 10, 0.9, 0.95), "3.942018"),
        (factor("exact", 2, 10, 36, 0.95, 0.95, populations=4), "2.76596556722"),
        (factor("exact", 1, 10, 36, 0.95, 0.95, populations=4), "2.60915463972"),
    ],
)
def test_reference_values(true_factor, value):
    half = Fraction(10) ** Decimal(value).as_tuple().exponent / 2
    assert [compare(Fraction(value) + step, true_factor) for step in (-half, half)] == [-1, 1]


@pytest.mark.parametrize(
    ("true_factor", "k"),
    [
        (factor("exact", 1, 7, 3.5, 0.5, 0.5), "0"),
        (factor("exact", 1, INF, 3, 0.5, 0.9), "0"),
        (factor("exact", 1, 1, 3, 0.3, 0.7), "0"),
        (factor("exact", 1, 1, INF, 0.3, 0.49, populations=2), "0"),
        (factor("exact", 1, 9, 3, 0.5, 0.125, populations=3), "0"),
        (factor("exact", 1, 4, 1, 0.5, 0.25), "-0.5"),
        (factor("exact", 1, 3, 1, 0.5, Fraction(5, 6)), "1"),
        (factor("exact", 1, Fraction(1, 3), 1, 0.5, Fraction(2, 3)), "1"),
        (factor("exact", 1, 2, 2, 0.5, 0.8), "0.75"),
        (factor("exact", 2, 2, 2, 0.5, 0.5), "1"),
        (factor("exact", 2, INF, 1, 0.9, 0.1), "1"),
        (factor("equal-tailed", 2, INF, 1, 0.5, 0.5), "1"),
        (factor("exact", 1, INF, 1, 0.9, 0.2), "1"),
        (factor("exact", 1, INF, 1, 0.2, 0.6), "-1"),
        (factor("exact", 1, 1, 4, 0.5, 0.896), "1.5"),
    ],
)
def test_a_tie_is_known_exactly_and_the_integral_agrees(true_factor, k, monkeypatch):
    assert enclose(true_factor, float(k) + 1e-10) == (Decimal(k), Decimal(k))
    monkeypatch.setattr("toltables_generate.proof.decide.is_tie", lambda *_: False)
    step = Fraction(1, 10**18)
    assert [compare(Fraction(k) + each, true_factor) for each in (-step, step)] == [-1, 1]


def test_a_tie_that_is_not_known_is_undecided_but_still_enclosed():
    """Two normal values are both below the size of a third with probability 7/12."""
    unknown = factor("exact", 1, 1, 1, 0.5, Fraction(7, 12), populations=2)
    assert enclose(unknown, 1.0, 10) == (Decimal("0.999999999"), Decimal("1.000000001"))
    with pytest.raises(Undecided):
        compare(Fraction(1), unknown)


@pytest.mark.parametrize("rounding", ["up", "down", "nearest"])
@pytest.mark.parametrize(("level", "digits"), [("0.75", "1." + "0" * 29), ("0.5", "0." + "0" * 29)])
def test_a_factor_that_is_a_double_rounds_only_to_itself(rounding, level, digits):
    exact, double = student_factor(INF, Fraction(1), Fraction(level)), float(digits)
    prove_stored(exact, digits, double, rounding)
    for toward in (-INF, INF):
        with pytest.raises(CellFault, match="refuted: the double"):
            prove_stored(exact, digits, math.nextafter(double, toward), rounding)


def test_digits_just_under_a_power_of_ten_do_not_round_up_to_it():
    """The factor is 1 − 2e-30, and the last digit of 1.000… is worth 1e-29."""
    under_one = factor("exact", 1, 1 + Fraction(4, 10**30), 1, 0.5, 0.75)
    prove_stored(under_one, "0." + "9" * 29 + "8", 1.0)
    with pytest.raises(CellFault, match="does not round to"):
        prove_stored(under_one, "1." + "0" * 29, 1.0)
    with pytest.raises(CellFault, match="not a number of 30 digits"):
        prove_stored(under_one, "0." + "9" * 29 + "801", 1.0)


def test_one_factor_is_proved_less_than_another():
    smaller, larger = (factor("exact", 1, n, n - 1, 0.9, 0.95) for n in (43, 42))
    prove_less(smaller, larger, 1.7)
    for pair in ((larger, smaller), (larger, larger)):
        with pytest.raises(CellFault, match="not proved"):
            prove_less(*pair, 1.7)


def test_too_many_panels_leave_it_undecided(monkeypatch):
    monkeypatch.setattr(confidence, "MOST_PANELS", 2)
    with pytest.raises(Undecided, match="more than 2 panels"):
        compare(Fraction(3), factor("exact", 2, 0.5, 1e6, 0.9, 0.9))


@pytest.mark.parametrize(
    "change", [{"method": "howe"}, {"sides": 3}, {"n": 0}, {"df": 2.5}, {"coverage": 0.9}, {"populations": 0}]
)
def test_a_factor_outside_the_hypotheses_is_refused(change):
    with pytest.raises(Undecided, match="does not cover"):
        NormalFactor(**{**vars(factor("exact", 2, 5, 4, 0.9, 0.9)), **change})
