import math
import re
import subprocess

import pytest

import toltables
from targets import STRICT

KINDS = {1: {}, 2: {"sides": 1}, 3: {"method": "equal-tailed"}}
PROGRAM = r"""
#include <stdio.h>
#include "toltables.h"
#include "toltables.h"
int main(void) {
    int table, sides, order;
    unsigned long n;
    double coverage, confidence, k;
    while (scanf("%d %lu %lf %lf %d %d", &table, &n, &coverage, &confidence, &sides, &order) == 6) {
        toltables_status status = table ? toltables_k_factor(table, n, coverage, confidence, sides ? &k : 0)
                                        : toltables_wilks_sample_size(coverage, confidence, sides, order, &n);
        printf("%d %.17g\n", (int)status, status ? -1 : table ? k : (double)n);
    }
    return 0;
}
"""


@pytest.fixture
def ask(cli, tool, tmp_path):
    tables = "--table=two-sided,one-sided,equal-tailed,wilks-size"
    assert (
        cli(
            "export", "c", tables, "--coverage=50,93", "--confidence=0.5,0.99", "--out", tmp_path / "toltables.h"
        ).status
        == 0
    )
    (tmp_path / "main.c").write_text(PROGRAM)
    subprocess.run([tool("gcc", "cc"), "-std=c99", *STRICT, "main.c", "-o", "main"], cwd=tmp_path, check=True)

    def run(requests):
        lines = "".join(" ".join(map(str, request)) + "\n" for request in requests)
        output = subprocess.run([tmp_path / "main"], input=lines, capture_output=True, text=True, check=True).stdout
        return [(int(status), float(value)) for status, value in map(str.split, output.splitlines())]

    return run


def test_never_too_small_and_within_the_stated_excess(ask, tmp_path):
    stated = float(re.search(r"#define TOLTABLES_LARGEST_EXCESS (.*)", (tmp_path / "toltables.h").read_text())[1])
    sizes = [*range(2, 1101), 1199, 2499, 14_999, 999_999, 10**9]
    requests = [
        (table, n, *levels, 1, 0)
        for table in KINDS
        for n in sizes
        for levels in ((0.5, 0.5), (0.93, 0.5), (0.93, 0.99))
    ]
    answers, excesses = ask(requests), []
    assert len(answers) == len(requests)
    for (table, n, coverage, confidence, _, _), (status, k) in zip(requests, answers):
        true = toltables.explain(n, coverage=coverage, confidence=confidence, **KINDS[table])
        assert status == 0
        assert k >= true.value - (0 if n <= 102 else true.error_bound)
        assert n > 102 or k - true.value <= 1.2e-7 * true.value
        excesses.append(k - true.value)
    assert math.isclose(max(excesses), stated, rel_tol=0.01)
    assert max(excesses) <= stated


def test_wilks_sizes(ask):
    designs = [(sides, order) for sides in (1, 2) for order in (1, 7, 20)]
    expected = [
        toltables.wilks_sample_size(coverage=0.93, confidence=0.99, sides=sides, order=order)
        for sides, order in designs
    ]
    assert ask([(0, 0, 0.93, 0.99, *design) for design in designs]) == [(0, n) for n in expected]


def test_status_codes(ask):
    requests = {
        (1, 1, 0.93, 0.99, 1, 0): 1,
        (1, -5, 0.93, 0.99, 1, 0): 1,
        (1, 10, 0.95, 0.99, 1, 0): 2,
        (1, 10, "nan", 0.99, 1, 0): 2,
        (9, 10, 0.93, 0.99, 1, 0): 2,
        (1, 10, 0.93, 0.99, 0, 0): 3,
        (0, 0, 0.93, 0.99, 3, 1): 3,
        (0, 0, 0.93, 0.99, 2, 21): 3,
    }
    assert [status for status, _ in ask(requests)] == list(requests.values())


@pytest.mark.parametrize("language", [("gcc", "-xc", "-std=c99"), ("g++", "-xc++", "-std=c++11")])
@pytest.mark.parametrize(
    "flags", [(), ("--table=wilks-size",), ("--table=one-sided", "--n=5", "--coverage=50", "--confidence=50")]
)
def test_freestanding_with_no_library(cli, tool, tmp_path, language, flags):
    header = cli("export", "c", *flags).out
    call = (
        "toltables_k_factor(1, n, 0.9, 0.9, k)"
        if "_k_factor" in header
        else "toltables_wilks_sample_size(*k, 0.9, 1, 1, &n)"
    )
    (tmp_path / "unit.c").write_text(f"{header}\nint use(unsigned long n, double *k) {{ return {call}; }}\n")
    command = [
        tool(language[0]),
        *language[1:],
        *STRICT,
        "-ffreestanding",
        "-nostdinc",
        "-fno-stack-protector",
        "-c",
        "unit.c",
    ]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert subprocess.run([tool("nm"), "-u", "unit.o"], cwd=tmp_path, capture_output=True, check=True).stdout == b""
