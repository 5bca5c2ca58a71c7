"""The ES module in Node. Its factors are in the conformance suite."""

import json
import random
import re
import subprocess
import sys
from fractions import Fraction

import pytest

import toltables
from published import ROOT
from targets import in_node
from toltables_generate.families.wilks.compute import sample_size
from toltables_generate.store import Store


@pytest.fixture
def module(cli, tmp_path):
    assert cli("export", "js", "--out", tmp_path / "toltables.mjs").status == 0
    return tmp_path / "toltables.mjs"


@pytest.fixture
def ask(tool, module):
    return lambda calls: in_node(tool("node"), module, calls)


def test_one_small_file_with_its_data_version(module):
    assert module.stat().st_size < 500_000
    assert Store().data_version() in module.read_text(encoding="utf-8").partition("\n")[0]


def test_a_name_that_is_not_a_module_is_refused(cli, tmp_path):
    assert "must end in .mjs or .js" in cli("export", "js", "--out", tmp_path / "toltables.cjs").err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
@pytest.mark.parametrize("form", [["js", "--out=a.js"], ["html", "--out=a.js"], ["c", "--any-level", "--out=a.js"]])
def test_the_one_file_runtime_carries_the_templates(cli, tmp_path, monkeypatch, form):
    monkeypatch.chdir(tmp_path)
    cli("export", "pyz")
    subprocess.run([sys.executable, "-I", "-S", "toltables.pyz", "export", *form], check=True)
    from_zip = (tmp_path / "a.js").read_bytes()
    assert cli("export", *form).status == 0
    assert (tmp_path / "a.js").read_bytes() == from_zip


def test_the_examples_in_the_docs(ask):
    page = (ROOT / "docs" / "embedding.md").read_text(encoding="utf-8")
    calls, answers = zip(*re.findall(r"(?m)^(.*); // (.*)", page))
    assert ask(calls) == list(map(float, answers))


def test_wilks_sizes(ask):
    chance, cases = random.Random(1941), []
    for _ in range(60):
        levels = {name: 1 - 10 ** -chance.uniform(0.01, 12) for name in ("coverage", "confidence")}
        cases.append({**levels, "sides": chance.randint(1, 2), "order": chance.choice([1, 2, 7, 150])})
    cases += [{"coverage": share, "confidence": sure} for share in (5e-324, 1e-9, 0.9) for sure in (5e-324, 1 - 1e-16)]
    cases += [{"coverage": 0.999, "confidence": 0.95, "order": order} for order in (100_000, [3, 8])]
    cases += [{"coverage": 0.5, "confidence": 0.5, "order": 3000}]
    expected = [toltables.wilks_sample_size(**case) for case in cases]
    assert ask([f"wilksSampleSize({json.dumps(case)})" for case in cases]) == expected


def test_wilks_ties_and_their_neighbours(ask):
    cases = []
    for coverage, n, blocks in ((0.9, 2, 1), (0.9, 12, 3), (0.5, 14, 5), (0.95, 7, 2), (0.25, 6, 6), (0.1, 9, 8)):
        tie = toltables.wilks_confidence(n, coverage=coverage, sides=1, order=blocks)
        cases += [(blocks, coverage, tie * (1 + step * 2**-52)) for step in (-1, 0, 1)]
    calls = [
        f"wilksSampleSize({{coverage: {share}, confidence: {sure}, sides: 1, order: {b}}})" for b, share, sure in cases
    ]
    expected = [sample_size(b, Fraction(str(share)), Fraction(str(sure)))[0] for b, share, sure in cases]
    assert ask(calls) == expected
    assert expected[:3] == [2, 2, 3]


def test_bad_arguments_throw_a_range_error_that_names_them(ask):
    levels = "coverage: 0.9, confidence: 0.9"
    calls = {
        **{f"kFactor({n}, {{{levels}}})": "n must" for n in ("2.5", "NaN", "'10'", "10n", "-Infinity", "null")},
        **{f"kFactor(9, {{{levels}, coverage: {bad}}})": "coverage must" for bad in ("NaN", "'0.9'", "undefined")},
        f"kFactor(9, {{{levels}, sides: '1'}})": "sides must",
        f"kFactor(9, {{{levels}, side: 1}})": 'no option "side"',
        f"kFactor(9, {{{levels}, df: 30}})": 'no option "df"',
        "kFactor(9, 0.9, 0.9)": "the levels must",
        "wilksSampleSize()": "the levels must",
        **{
            f"wilksSampleSize({{{levels}, order: {bad}}})": "order must"
            for bad in ("0", "1.5", "[1]", "100001", "null")
        },
        f"wilksSampleSize({{{levels}, sides: 1, order: [1, 2]}})": "order must",
        "wilksSampleSize({coverage: 0.9, confidence: 95})": "confidence must",
        "wilksSampleSize({coverage: 1 - 1e-16, confidence: 0.99})": "over 2^53",
    }
    for cause, answer in zip(calls.values(), ask(list(calls))):
        assert answer.startswith("RangeError")
        assert cause in answer


@pytest.mark.parametrize("name", ["toltables.mjs", "toltables.js"])
def test_typescript_finds_the_declarations(cli, tool, node_package, tmp_path, name):
    assert cli("export", "js", "--out", tmp_path / name).status == 0
    (tmp_path / "use.mts").write_text(
        f'import {{ kFactor, wilksSampleSize }} from "./{name}";\n'
        "export const k: number = kFactor(10, { coverage: 0.9, confidence: 0.95, sides: 1 });\n"
        "export const n: number = wilksSampleSize({ coverage: 0.9, confidence: 0.95, order: [1, 2] });\n"
        "// @ts-expect-error\nkFactor(10, { coverage: 0.9 });\n"
    )
    flags = ["--strict", "--noEmit", "--module", "nodenext", "--lib", "es5", "use.mts"]
    subprocess.run([tool("node"), node_package("typescript") / "bin" / "tsc", *flags], cwd=tmp_path, check=True)
