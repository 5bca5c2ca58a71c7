import json
import math
import random
import subprocess
import sys

import numpy as np
import pytest

import toltables

LEVELS = ("--coverage", "90", "--confidence", "95")
COMMAND = (sys.executable, "-m", "toltables")


def test_groups_share_a_pooled_s(cli, tmp_path):
    groups = {"a": [1.0, 2, 4], "b": [10.0, 13, 11, 15], "c": [7.0]}
    path = tmp_path / "lots.csv"
    path.write_text("lot,x\n" + "".join(f"{name},{x}\n" for name, values in groups.items() for x in values))
    found = json.loads(cli("interval", path, "--group", "LOT", *LEVELS, "--json").out)["groups"]
    sd = math.sqrt(sum(np.var(values) * len(values) for values in groups.values()) / 5)
    for each, (name, values) in zip(found, groups.items()):
        k = toltables.k_factor(len(values), coverage=0.9, confidence=0.95, df=5)
        assert (each["group"], each["upper"]) == (name, pytest.approx(np.mean(values) + k * sd))
    assert len(found) == 3


def test_lognormal_names_the_line(cli, tmp_path):
    (tmp_path / "x.csv").write_text("x\n1\n0\n2\n")
    assert "line 3: 0 is not above zero" in cli("interval", tmp_path / "x.csv", *LEVELS, "--distribution=lognormal").err


def test_constant_data_warns_on_standard_error(cli, tmp_path):
    (tmp_path / "x.csv").write_text("5\n5\n5\n")
    result = cli("interval", tmp_path / "x.csv", *LEVELS)
    assert result.status == 0
    assert "warning: all the values are equal" in result.err


@pytest.mark.parametrize(("header", "order"), [("", 1), ("Run 12\nsensor 7\n", 3)])
def test_stream_stops_while_the_pipe_is_still_open(header, order):
    size = toltables.wilks_sample_size(coverage=0.9, confidence=0.95, order=order)
    values = random.Random(1).sample(range(1000), size)
    command = [*COMMAND, "interval", "--stream", *LEVELS, "--json", f"--order={order}"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        process.stdin.write(header + "".join(f"{value}\n" for value in values))
        process.stdin.flush()
        assert process.wait(timeout=60) == 0
        found = json.load(process.stdout)
    assert (found["n"], found["lower"], found["upper"]) == (size, sorted(values)[order - 1], sorted(values)[-order])


@pytest.mark.parametrize(("content", "missing"), [("1\n2\nNA\n3\n", 43), ("", 46)])
def test_stream_says_how_many_were_missing(content, missing):
    result = subprocess.run([*COMMAND, "interval", "--stream", *LEVELS], input=content, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (2, "")
    assert f"{missing} missing" in result.stderr
