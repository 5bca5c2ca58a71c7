"""The least possible error, planted in every table of factors in the catalogue."""

import math
from decimal import Context, Decimal

import pytest

from stored import cell_error
from toltables_generate.catalogue import TABLES, family_of
from toltables_generate.proof import normal
from toltables_generate.store import Store
from toltables_generate.verify.routes import PROOF, SECOND_ROUTE, CellFault

COLUMNS = [(name, column) for name, table in TABLES.items() for column in table.digit_columns]
PROVED = [(name, column) for name, column in COLUMNS if PROOF in family_of(TABLES[name]).checks(TABLES[name])]


def some_rows(name):
    rows = Store().read(name)
    return rows[0], rows[len(rows) * 3 // 7], rows[-1]


def neighbours(digits):
    context = Context(prec=30)
    return [f"{step(Decimal(digits)):f}" for step in (context.next_minus, context.next_plus)]


def test_the_proof_reaches_every_normal_table():
    names = {"two-sided", "one-sided", "equal-tailed", "wald-wolfowitz", "pooled", "regression", "hanson-koopmans"}
    names |= {"expectation", "known-sigma", "variables-plan", "simultaneous"}
    assert names <= {name for name, _ in PROVED}


@pytest.mark.parametrize(("name", "column"), PROVED)
def test_the_proof_refutes_a_unit_in_the_30th_digit_and_a_step_in_the_double(name, column):
    table, double = TABLES[name], column.removesuffix("_digits")
    for row in some_rows(name):
        assert cell_error(PROOF, table, row) is None
        for digits in neighbours(row[column]):
            with pytest.raises(CellFault, match="refuted: the true factor does not round to"):
                cell_error(PROOF, table, {**row, column: digits})
        for toward in (-math.inf, math.inf):
            with pytest.raises(CellFault, match="refuted: the double"):
                cell_error(PROOF, table, {**row, double: math.nextafter(row[double], toward)})


@pytest.mark.slow
def test_the_second_route_sees_a_unit_in_the_30th_digit_where_the_proof_does_not_reach():
    for name, column in (each for each in COLUMNS if each not in PROVED):
        table, row = TABLES[name], some_rows(name)[1]
        assert cell_error(SECOND_ROUTE, table, row) <= SECOND_ROUTE.limit
        for digits in neighbours(row[column]):
            assert cell_error(SECOND_ROUTE, table, {**row, column: digits}) > SECOND_ROUTE.limit


def test_a_cell_that_cannot_be_decided_is_a_fault(monkeypatch):
    monkeypatch.setattr(normal, "confidence", lambda *_: normal.arb.nan())
    with pytest.raises(CellFault, match="undecided"):
        cell_error(PROOF, TABLES["two-sided"], some_rows("two-sided")[0])


@pytest.mark.parametrize("ranks", [{"i": 2}, {"j": 1}, {"j": 999}])
def test_ranks_that_the_proof_does_not_cover_are_a_fault(ranks):
    with pytest.raises(CellFault, match="its ranks"):
        cell_error(PROOF, TABLES["hanson-koopmans"], {**some_rows("hanson-koopmans")[1], **ranks})
