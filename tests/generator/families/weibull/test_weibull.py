import csv
import math
from decimal import Decimal

import numpy as np
import pytest

from published import published_path
from stored import cell_error
from toltables_generate.catalogue import TABLES, compute_row
from toltables_generate.store import Store
from toltables_generate.verify.routes import SECOND_ROUTE

V = {(row["n"], row["coverage"]): row["k"] for row in Store().read("weibull")}


@pytest.mark.parametrize(
    ("cell", "value"), [((10, 0.9), 6.71091129526), ((10, 0.99), 12.5727154651), ((59, 0.9), 4.61366930298)]
)
def test_reference_values(cell, value):
    assert V[cell] == pytest.approx(value, rel=1e-11)


def test_cmh17_agrees_to_400_and_runs_high_beyond():
    with published_path("further/cmh17_weibull_v.csv").open(newline="") as file:
        printed = {(float(row["n"]), float(row["coverage"])): float(row["v"]) for row in csv.DictReader(file)}
    excess = {cell: value - V[cell] for cell, value in printed.items() if cell in V}
    small = [each for (n, _), each in excess.items() if n <= 400]
    assert (len(small), sum(abs(each) <= 0.001 for each in small)) == (312, 304)
    assert all(0 < each < 0.03 for (n, _), each in excess.items() if n > 400)


@pytest.mark.parametrize(("n", "coverage"), [(10, 0.9), (10, 0.99), (30, 0.9)])
def test_the_confidence_is_close_to_the_nominal_one(n, coverage):
    logs = np.log(np.random.default_rng(n).exponential(size=(40_000, n)))
    shape = np.ones((len(logs), 1))
    for _ in range(30):
        powers = np.exp(shape * logs)
        gap = (powers * logs).sum(1) / powers.sum(1) - logs.mean(1)
        shape = np.sqrt(shape / gap[:, None])
    log_hazard = math.log(-math.log(coverage))
    limits = (np.log(np.exp(shape * logs).mean(1)) + log_hazard - V[n, coverage] / math.sqrt(n)) / shape[:, 0]
    assert (limits <= log_hazard).mean() == pytest.approx(0.95, abs=0.005)


def test_a_cell_off_the_grid():
    point = {"n": Decimal(7), "coverage": Decimal("0.75"), "confidence": Decimal("0.8")}
    assert cell_error(SECOND_ROUTE, TABLES["weibull"], compute_row(TABLES["weibull"], point)) <= 0.5
