import os
import signal
import subprocess
import sys
import time
from decimal import Decimal

import pytest
from mpmath import mp

from toltables._base.errors import ConvergenceError
from toltables_generate import catalogue
from toltables_generate.compute import quadrature
from toltables_generate.compute.estimate import Estimate, settle
from toltables_generate.compute.journal import Journal
from toltables_generate.store import Store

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


def heed_ctrl_c():
    """A shell's background jobs, which the tests may be, inherit a Ctrl-C that is ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def group_is_gone(process):
    listing = subprocess.run(["ps", "-A", "-o", "pgid=,stat="], capture_output=True, text=True).stdout
    return not any(
        group == str(process.pid) and "Z" not in state for group, state in map(str.split, listing.splitlines())
    )


@pytest.mark.parametrize("how", ["Ctrl-C, again and again", "kill"])
def test_an_interrupted_run_resumes(tool, tmp_path, how):
    tool("ps")
    command = [*GENERATE, "wilks-order", "wald-wolfowitz", "--out", tmp_path]
    process = subprocess.Popen(
        [*command, "--workers=2"], stderr=subprocess.PIPE, text=True, start_new_session=True, preexec_fn=heed_ctrl_c
    )
    wait_until(lambda: any(path.stat().st_size > 40_000 for path in tmp_path.glob(".unfinished/wald*")))
    finished = (tmp_path / "wilks-order.parquet").stat().st_mtime_ns
    if how == "kill":
        process.kill()
    else:
        for _ in range(20):
            os.killpg(process.pid, signal.SIGINT)
            time.sleep(0.03)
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
