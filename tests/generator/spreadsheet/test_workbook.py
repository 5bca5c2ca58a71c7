"""The workbook as a file, and at work in LibreOffice. Its factors are in the conformance suite."""

import random
import re
import zipfile

import pytest
from openpyxl import load_workbook

import toltables
from targets import Text, in_libreoffice
from toltables_generate.spreadsheet.book import workbook
from toltables_generate.store import Store

pytestmark = pytest.mark.slow

# Each is in Excel 2010, and Excel's documentation of it has been read against our use. Do the same before adding one.
FUNCTIONS = """ABS AND AVERAGE COUNT COUNTA COUNTIF DEVSQ EXP FIXED IF IFERROR INDEX INT ISBLANK ISLOGICAL ISNUMBER
LEN LN LOG10 MAX MIN NA NOT OR ROUND ROW SQRT SUM SUMPRODUCT"""
VALUES = [9.8, 10.1, 10.0, 10.3, 9.9]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("workbook") / "toltables.xlsx"
    path.write_bytes(workbook())
    return path


@pytest.fixture(scope="module")
def book(path):
    return load_workbook(path)


@pytest.fixture
def work(tool, path):
    return lambda steps: in_libreoffice(tool("soffice"), path, steps)


def near(value, **tolerance):
    return pytest.approx(value, **tolerance) if isinstance(value, float) else value


def pasted(values, coverage=0.9, confidence=0.95, limits="both"):
    column = {f"Limits!A{row}": value for row, value in enumerate(values, 2)}
    edit = {"Limits!A2:A2000": None, **column, "Limits!D3": coverage, "Limits!D4": confidence, "Limits!D5": limits}
    return edit, "Limits!C8:E16"


def test_the_command(cli, path, tmp_path):
    assert cli("export", "xlsx", "--out", tmp_path / "a.xlsx").status == 0
    assert (tmp_path / "a.xlsx").read_bytes() == path.read_bytes()
    assert "must end in .xlsx" in cli("export", "xlsx", "--out", tmp_path / "data.csv").err


def test_plain_formulas_and_nothing_else(path, book):
    assert [name for name in zipfile.ZipFile(path).namelist() if re.search("(?i)vba|link|metadata", name)] == []
    formulas = [cell.value for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert set(re.findall(r"([\w.]+)\(", re.sub('"[^"]*"', "", " ".join(formulas)))) == set(FUNCTIONS.split())
    assert max(map(len, formulas)) <= 8192  # Excel's limits
    assert max(len(text) for formula in formulas for text in formula.split('"')[1::2]) <= 255
    assert Store().data_version() in book["Factors"]["G1"].value


def test_only_inputs_are_unlocked_and_each_is_marked_and_validated(book):
    unlocked = {}
    for sheet in book:
        assert sheet.protection.sheet
        assert not sheet.protection.password
        for cell in (cell for row in sheet.iter_rows() for cell in row if not cell.protection.locked):
            assert cell.fill.fgColor.rgb == "FFFFF9DB"
            assert any(cell.coordinate in rule.sqref for rule in sheet.data_validations.dataValidation)
            unlocked[sheet.title] = unlocked.get(sheet.title, 0) + 1
    assert unlocked == {"Limits": 5 + 3, "Factors": 800, "Wilks": 4}
    assert not book["Limits"].column_dimensions["A"].protection.locked


def test_it_opens_with_the_values_that_it_would_calculate(work, path):
    sheets = load_workbook(path, data_only=True).worksheets[:5]
    for sheet, calculated in zip(sheets, work([({}, f"{sheet.title}!{sheet.dimensions}") for sheet in sheets])):
        stored = ["" if value is None else value for row in sheet[sheet.dimensions] for value in (c.value for c in row)]
        stored = [float(value) if isinstance(value, bool) else value for value in stored]
        assert stored == [near(value, rel=1e-11, abs=1e-14) for value in calculated], sheet.title
    assert "example" in sheets[0]["C2"].value


def test_the_sentence_is_that_of_the_command_line(work):
    chance, cases = random.Random(1941), []
    for scale in (1e-30, 1e-14, 1e-7, 1e-3, 1, 1, 1, 1e3, 1e6, 1e20):
        for centre, limits in ((0, "both"), (-7, "lower"), (30, "upper"), (2e5, "both")):
            values = [float(f"{chance.gauss(centre, 1) * scale:.11e}") for _ in range(chance.choice([2, 3, 9, 40]))]
            cases.append((values, round(chance.uniform(0.5, 0.9999), 4), chance.choice([0.9, 0.975]), limits))
    cases += [([1, 2, 3], 0.5, 0.5, "lower"), ([-1, 1], 0.999999, 0.9999, "both"), (VALUES * 300, 0.99, 0.95, "both")]
    for (values, coverage, confidence, limits), cells in zip(cases, work([pasted(*case) for case in cases])):
        expected = toltables.normal_interval(values, coverage=coverage, confidence=confidence, limits=limits)
        if expected.k == 0:  # the limit is the mean, less a margin
            assert "at or above 1.99999 (one-sided" in cells[-3]
        else:
            assert cells[-3] == str(expected)
        unrounded = [None if abs(limit) == float("inf") else limit for limit in (expected.lower, expected.upper)]
        assert [cells[17], cells[20]] == [near(limit, rel=1e-8, abs=1e-8 * expected.sd) for limit in unrounded]


def test_more_than_15_decimals_take_an_exponent(work):
    (cells,) = work([pasted([2.00000001e-7, 2.00000002e-7, 2.00000006e-7], limits="lower")])
    assert "at or above 1.9999998671e-7 (" in cells[-3]  # 2.00000003e-7 − 6.155281·2.645751e-15


def test_blanks_are_skipped_and_other_cells_are_counted_and_refused(work):
    others = [[Text("10.2")], [Text(" ")], ["=1/0"], ["=NA()", Text("<0.5"), '=""'], ["TRUE"], ["FALSE", Text("n/a")]]
    far = {**pasted(VALUES)[0], "Limits!A900000": Text("x")}, "Limits!C8:E16"
    gaps, *refused = work(
        [pasted([None, *VALUES[:2], None, *VALUES[2:]]), *(pasted(VALUES + each) for each in others), far]
    )
    assert gaps[-3] == str(toltables.normal_interval(VALUES, coverage=0.9, confidence=0.95))
    for cells, count in zip(refused, [*map(len, others), 1]):
        assert (cells[1], cells[4]) == (count, len(VALUES))
        assert cells[7:21:3] + cells[8:21:3] == [""] * 5 + [None] * 5
        assert cells[-3].startswith(f"Cells that are not numbers: {count}")
    assert "row 900000" in refused[-1][-3]


def test_other_refusals_name_their_cause(work):
    refusals = {
        "at least 2": pasted([1]),
        "are equal": pasted([0.1] * 7),
        "last digits": pasted([1e13, 1e13 + 1]),
        "rescale": pasted([1e200, 2e200]),
        "coverage must": pasted(VALUES, coverage=95),
        "confidence must": pasted(VALUES, confidence=None),
        "both, lower or upper": pasted(VALUES, limits="=NA()"),
    }
    rows = {
        "n must": [(2.5, 0.9, 0.9, 2), (Text("10"), 0.9, 0.9, 2), (None, 0.9, 0.9, 2), ("=1/0", 0.9, 0.9, 2)],
        "coverage must": [(10, Text("0.9"), 0.9, 2)],
        "sides must": [(10, 0.9, 0.9, None), (10, 0.9, 0.9, 1.5), (10, 0.9, 0.9, "TRUE")],
    }
    lookups = [
        (cause, ({f"Factors!{column}9": value for column, value in zip("ABCD", row)}, "Factors!E9:G9"))
        for cause, each in rows.items()
        for row in each
    ]
    answers = work([*refusals.values(), *(step for _, step in lookups)])
    for cause, cells in zip(refusals, answers):
        assert cause in cells[-3]
        assert cells[8:21:3] == [None] * 5
    for (cause, _), (k, rounded, note) in zip(lookups, answers[len(refusals) :]):
        assert (k, rounded, cause in note) == (None, None, True)


def test_wilks_sizes_are_exact_or_refused(work):
    chance = random.Random(1942)

    def level(nines):
        return round(1 - 0.5 * 10 ** -chance.uniform(0, nines), chance.choice([6, 15]))

    ties = [(0.9, 0.19, 1, 1), (0.5, 0.75, 1, 1), (0.5, 0.5, 2, 20), (0.7, 0.216, 2, 1), (0.95, 0.0975, 1, 1)]
    ends = [(share, sure, 2, order) for share in (0.5, 0.999999) for sure in (0.001, 0.999999) for order in (1, 20)]
    decided = ties + ends + [(level(5.6), level(5.6), chance.randint(1, 2), chance.randint(1, 20)) for _ in range(60)]
    close = [(0.9, 0.190000000000001, 1, 1), (0.5, 0.750000000000001, 1, 1), (0.9, 0.717570463519, 1, 1)]
    outside = [
        (0.4, 0.9, 1, 1),
        (0.9, 1, 1, 1),
        (0.9, 0.9, 3, 1),
        (0.9, 0.9, 1, 21),
        (0.9, 0.9, 1, 1.5),
        (0.9, 0.9, 1, "a"),
    ]
    steps = [
        ({f"Wilks!B{row}": value for row, value in enumerate(case, 3)}, "Wilks!A8:B10")
        for case in decided + close + outside
    ]
    answers = work(steps)
    sizes = [
        toltables.wilks_sample_size(**dict(zip(("coverage", "confidence", "sides", "order"), case))) for case in decided
    ]
    assert [cells[1] for cells in answers] == sizes + [None] * len(close + outside)
    assert all("too close" in cells[4] for cells in answers[len(decided) :][: len(close)])
    assert all("must be" in cells[4] for cells in answers[-len(outside) :])
    assert "between the 20th smallest and the 20th largest of 79 values" in answers[2][4]
