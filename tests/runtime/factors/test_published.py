"""The runtime against printed tables. The agreement to expect is in the published folder's README."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal

import pytest

import toltables
from published import published_rows

METHODS = {
    "two_sided_exact": {},
    "one_sided_exact": {"sides": 1},
    "equal_tailed": {"method": "equal-tailed"},
    "wald_wolfowitz": {"method": "wald-wolfowitz"},
    "howe": {"method": "howe"},
    "howe_guenther": {"method": "howe-guenther"},
    "natrella": {"method": "natrella", "sides": 1},
}


def levels(row):
    return {"coverage": row.coverage, "confidence": row.confidence}


def factor(row):
    if row.kind == "hanson_koopmans":
        return toltables.hanson_koopmans_factor(row.n, **levels(row), ranks=(int(row.extra["i"]), int(row.extra["j"])))
    return toltables.k_factor(row.n, df=row.df, **levels(row), **METHODS[row.kind])


def units_off(row, rounding=ROUND_HALF_UP):
    """How far the printed value is above ours, in its last place."""
    printed = Decimal(row.value)
    return (printed - Decimal(factor(row)).quantize(printed, rounding)).scaleb(row.decimals)


def test_iso_16269_6():
    assert [units_off(row, ROUND_CEILING) for row in published_rows("iso16269_6_2014_two_sided")] == [0] * 690


@pytest.mark.parametrize(
    ("name", "kind", "count"),
    [
        ("crc_bowker", None, 158),
        ("montgomery_runger_one_sided", None, 288),
        ("nist_prc263", None, 8),
        ("ncss_pass_howe_guenther", None, 12),
        ("young2016_rjournal", "one_sided_exact", 8),
        ("hanson_koopmans_1964", None, 74),
    ],
)
def test_every_printed_digit(name, kind, count):
    assert [units_off(row) for row in published_rows(name, kind)] == [0] * count


def test_montgomery_and_runger_has_four_last_digit_slips():
    assert (
        sorted(abs(units_off(row)) for row in published_rows("montgomery_runger_wald_wolfowitz")) == [0] * 282 + [1] * 4
    )


def test_cmh17_one_sided():
    for row in published_rows("cmh17_one_sided"):
        assert -0.0005 <= float(row.value) - factor(row) < (0.00185 if row.coverage == 0.9 else 0.0005), row


def test_cmh17_hanson_koopmans():
    for row in published_rows("cmh17_hanson_koopmans"):
        assert abs(units_off(row)) <= 1 or abs(float(row.value) / factor(row) - 1) <= 1.1e-6, row
        chosen = toltables.hanson_koopmans_interval(range(int(row.n)), **levels(row)).ranks
        assert chosen == (1, int(row.extra["j"]))


def test_young_equal_tailed():
    for row in published_rows("young2016_rjournal", "equal_tailed"):
        assert 0 <= units_off(row) <= 3


@pytest.mark.parametrize("name", ["cmh17_wilks_n", "meeker2017_j13_wilks_n"])
def test_wilks_sizes(name):
    for row in published_rows(name):
        design = {key: int(row.extra[key]) for key in ("sides", "order")}
        assert toltables.wilks_sample_size(**levels(row), **design) == int(row.value), row


def test_wilks_ranks():
    for row in published_rows("meeker2017_j11_ranks"):
        try:
            order = toltables.wilks_order(row.n, **levels(row), sides=int(row.extra["sides"]))
        except toltables.TooFewObservations:
            order = 0
        assert order == int(row.value), row


@pytest.mark.parametrize("name", ["minitab_sample_sizes", "young2016_rjournal"])
def test_faulkenberry_weeks(name):
    for row in published_rows(name, "faulkenberry_weeks_n"):
        plan = {"max_coverage": float(row.extra["p_prime"]), "risk": float(row.extra["delta"])}
        assert toltables.planned_sample_size(**levels(row), **plan) == int(row.value), row
