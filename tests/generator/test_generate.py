import os
import signal
import subprocess
import sys
import time
from decimal import Decimal
from fractions import Fraction

import pytest
from mpmath import mp

from stored import cell_error
from toltables._base.errors import ConvergenceError
from toltables_generate import catalogue
from toltables_generate.compute import quadrature
from toltables_generate.compute.estimate import Estimate, settle
from toltables_generate.compute.journal import Journal
from toltables_generate.families.normal import interpolants
from toltables_generate.families.normal.factor import normal_factor
from toltables_generate.families.normal.patches import MAX_BOUND, coordinate_ranges
from toltables_generate.store import Store
from toltables_generate.verify.routes import SECOND_ROUTE

GENERATE = (sys.executable, "-m", "toltables", "generate")


@pytest.fixture
def small_table(monkeypatch):
    table = catalogue.TABLES["two-sided"].with_axes({"n": (Decimal(10),), "coverage": (Decimal("0.95"),)})
    monkeypatch.setitem(catalogue.TABLES, "two-sided", table)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def group_is_gone(process):
    listing = subprocess.run(["ps", "-A", "-o", "pgid=,stat="], capture_output=True, text=True).stdout
    return not any(
        group == str(process.pid) and "Z" not in state for group, state in map(str.split, listing.splitlines())
    )


@pytest.mark.parametrize("how", ["Ctrl-C", "kill"])
def test_an_interrupted_run_resumes(tool, tmp_path, how):
    tool("ps")
    command = [*GENERATE, "wilks-order", "wald-wolfowitz", "--out", tmp_path]
    process = subprocess.Popen([*command, "--workers=2"], stderr=subprocess.PIPE, text=True, start_new_session=True)
    wait_until(lambda: any(path.stat().st_size > 40_000 for path in tmp_path.glob(".unfinished/wald*")))
    finished = (tmp_path / "wilks-order.parquet").stat().st_mtime_ns
    if how == "kill":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGINT)
    errors = process.communicate(timeout=60)[1]
    assert "Traceback" not in errors
    assert how == "kill" or (process.returncode, "resume" in errors) == (130, True)
    wait_until(lambda: group_is_gone(process))
    assert list(Store(tmp_path).entries()) == ["wilks-order"]

    # With another number of workers, and without gmpy2.
    resumed = subprocess.run(
        [*command, "--workers=1"], capture_output=True, text=True, env={**os.environ, "MPMATH_NOGMPY": "1"}
    )
    assert resumed.returncode == 0
    assert " 0/3880" not in resumed.stderr
    assert "left" in resumed.stderr
    assert (tmp_path / "wilks-order.parquet").stat().st_mtime_ns == finished
    assert all(Store(tmp_path).read(name) == Store().read(name) for name in ("wilks-order", "wald-wolfowitz"))
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "manifest.json",
        "wald-wolfowitz.parquet",
        "wilks-order.parquet",
    ]


def test_only_a_torn_batch_is_computed_again(tmp_path):
    journal, items, seen = Journal(tmp_path, "squares", 1), list(range(60)), []
    journal.map(lambda item: item * item, items, "squares")
    (path,) = tmp_path.iterdir()
    path.write_bytes(path.read_bytes()[:-9])
    assert journal.map(lambda item: seen.append(item) or item * item, items, "squares") == [
        item * item for item in items
    ]
    assert seen == items[40:]


@pytest.mark.usefixtures("small_table")
def test_a_cell_that_does_not_converge_is_named_and_harms_nothing(cli, tmp_path, monkeypatch):
    assert cli("generate", "two-sided", "--out", tmp_path).status == 0
    before = Store(tmp_path).read("two-sided")
    monkeypatch.setattr(quadrature, "_MAX_PANELS", 0)
    result = cli("generate", "two-sided", "--out", tmp_path, "--force")
    assert result.status == 1
    assert "two-sided at n = 10, coverage = 0.95, confidence = 0.75" in result.err
    assert Store(tmp_path).read("two-sided") == before


@pytest.mark.usefixtures("small_table")
@pytest.mark.parametrize("manifest", ['{"name": "a web app"}', '{"format_version": 2, "tables": {}}'])
def test_a_manifest_that_is_not_ours_is_left_alone(cli, tmp_path, manifest):
    (tmp_path / "manifest.json").write_text(manifest)
    assert cli("generate", "two-sided", "--out", tmp_path).status == 1
    assert [path.read_text() for path in tmp_path.iterdir()] == [manifest]


def test_unknown_table(cli, tmp_path):
    result = cli("generate", "bowker", "--out", tmp_path)
    assert result.status == 2
    assert "wald-wolfowitz" in result.err


def test_digits_that_the_error_leaves_open_are_not_stored():
    with pytest.raises(ConvergenceError, match="30th digit"):
        settle(lambda digits: Estimate(mp.mpf(3), mp.mpf("1e-28")), 30, round_up=True)


@pytest.mark.parametrize(("name", "n"), [("two-sided", 10**6), ("one-sided", 10**5), ("equal-tailed", 10**5)])
def test_large_df_by_the_second_route(name, n):
    table = catalogue.TABLES[name]
    value, _ = normal_factor(
        table.method, table.sides, Fraction(n), Fraction(n - 1), Fraction("0.99"), Fraction("0.9"), 33
    )
    row = {"n": float(n), "coverage": 0.99, "confidence": 0.9, "k_digits": mp.nstr(value, 30, strip_zeros=False)}
    assert cell_error(SECOND_ROUTE, table, row) <= 0.5


def test_fitting_one_n_afresh_meets_the_bound():
    def true_factors(places):
        return [interpolants._true_factor(2, place) for place in places]

    box = (*coordinate_ranges(2), (30**-0.5, 30**-0.5))
    rows = interpolants._fit_slab(interpolants._Series(box, true_factors), box, interpolants._OWN_DEGREE[2])
    interpolants._measure(rows, true_factors)
    stored = [row for row in Store().read("two-sided-interpolant") if row["t_low"] == box[2][0]]
    assert [row["error_bound"] for row in rows] == pytest.approx([row["error_bound"] for row in stored], rel=0.05)
    rows[0]["coefficients"][0] += 100 * MAX_BOUND
    with pytest.raises(ConvergenceError, match="is off by"):
        interpolants._measure(rows, true_factors)
