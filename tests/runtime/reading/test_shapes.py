"""The right column, of files in many shapes."""

import json

import numpy as np
import pytest

from data_files import TEXTS, VALUES, read, reader_of, rows
from toltables import InputError

ARRAY = np.array(VALUES)
SPACED, COMMAS = " ".join(TEXTS), ", ".join(TEXTS)


@pytest.mark.parametrize(
    "content",
    [
        "# time bore load\n" + rows("{i}.5 {v} {d}"),
        "# bore load\n" + rows("{v} {d}"),
        "#  bore  load\n" + rows("{i} {v} {d}"),
        "# bore,load\n" + rows("{v},{d}"),
        "#\tbore\tload\n" + rows("{v}\t{d}"),
        '"bore"\t"load"\n' + rows('"{i}"\t{v}\t{d}'),
        '"bore" "load"\n' + rows('"{name}" {v} {d}'),
        '"bore","load"\n' + rows('"{i}",{v},{d}'),
        "     bore load\n" + rows("{i:<2} {v} {d:.2f}"),
        "Part no     Bore   Depth\n" + rows("{i:7} {v:>8} {d:7.3f}"),
        "Part no  Bore (mm)  Depth (mm)\n" + rows("{i:<8} {v:<10} {d}"),
        "Time                 Bore\n" + rows("2025-03-{i:02} 12:00:00  {v}"),
        "Part  Depth    Bore  Note\n" + rows("{i:4}  {d:5.2f}  {v}", TEXTS[:8]) + "   9         24.926\n"
        "  10   3.01  25.492  a burr\n",
        "Study 4\nRows = 10\n\n RUN    BORE\n------------\n" + rows("{i:4}  {v}") + " Sum 251.393\n",
        "part bore\n" + rows("{i} {v} mm"),
        "| part | bore |\n|--|--:|\n" + rows("| {i} | {v} |") + "| **Total** | **251.393** |\n",
        "db=# table t;\n part |  bore\n------+-------\n" + rows("{i:5} | {v}") + "(10 rows)\n\nTime: 0.5 ms\n",
        "+--------+\n| bore   |\n+--------+\n" + rows("| {v} |") + "+--------+\n10 rows in set (0.00 sec)\n",
        "┌────┬────────┐\n│ id │ bore   │\n├────┼────────┤\n" + rows("│ {i:2} │ {v} │") + "└────┴────────┘\n",
        "# A tibble: 10 × 2\n    part   bore\n   <int>  <dbl>\n" + rows("{i:2} {i:5} {v}"),
        rows("{i:<4} {v}") + "Name: bore, dtype: float64\n",
        "Operator,Ines\nParts,10\n" * 150 + "\npart,bore\n" + rows("{i},{v}"),
        "bore," + ",".join(TEXTS),
    ],
    ids=lambda content: ascii(content[:24]),
)
def test_a_named_column(content):
    values, notes = read(content, "bore")
    assert values == VALUES
    assert "warning" not in notes


@pytest.mark.parametrize(
    "content",
    [
        *(COMMAS, SPACED, ",".join(TEXTS), "\t".join(TEXTS), ";".join(TEXTS).replace(".", ",")),
        *(str(VALUES), repr(ARRAY), str(ARRAY), str(list(ARRAY)), repr(ARRAY[:, None]), repr(ARRAY.astype("f4"))),
        json.dumps(VALUES, indent=1),
        f"Out[3]: {ARRAY!r}",
        f"x <- c({COMMAS})",
        f"> x\n [1] {' '.join(TEXTS[:6])}\n [7] {' '.join(TEXTS[6:])}\n> ",
        "julia> x\n10-element Vector{Float64}:\n" + rows(" {v}"),
        f"x =\n\n Columns 1 through 6\n\n {'  '.join(TEXTS[:6])}\n\n Columns 7 through 10\n\n {'  '.join(TEXTS[6:])}",
        f"Bores\n{COMMAS}",
        "tablet,assay\n" + rows("{i},{v}%"),
        "part;force\n" + rows("{i};{v} kN").replace(".", ","),
        "setting,bore\n" + rows("25C,{v}"),
        ",0\n" + rows("{i},{v}"),
        "Mean,25.139\nSD,0.330\n\nname,bore\n" + rows("{name},{v}"),
    ],
    ids=lambda content: ascii(content[:24]),
)
def test_no_column_need_be_named(content):
    assert read(content)[0] == VALUES


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        ("0\n" + rows("{v}"), None, "line 1: .*--header 1 .*--header 0"),
        ("2024,2025\n" + rows("{d},{v}"), "2", "line 1: .*--header 1"),
        ("Part no Bore Depth\n" + rows("{i} {v} {d}"), "bore", "line 1: the names do not line up.*--column"),
        ("part\tbore\n" + rows("{i}\t{v}\t{d}"), "bore", "line 1: the names do not line up"),
        ("part,bore\n" + rows("{i},{v}").replace(".", ","), "bore", "line 2: it has 3 cells"),
        ("lot,assay\n" + rows("{i}07,{v}%"), None, "several hold numbers"),
        ("part,bore\n" + rows("{i},{v}±0.01"), None, "line 2: '25.118±0.01' is not a number"),
        ("part,price\n" + rows("{i},EUR {v}"), None, "line 2: 'EUR 25.118' is not a number"),
        (",".join(TEXTS).replace(".", ","), None, "several hold numbers|ambiguous"),
        ("part,bore\n" + rows("{i},"), None, "only counts the rows"),
        (rows("{v} mm") + "2.51 cm\n", None, "line 11: '2.51 cm' is not in 'mm'"),
        (rows("{v}%") + "0.251\n", None, "line 11: '0.251' is not in '%'"),
        (str(np.tile(ARRAY, 200)), None, "values were cut"),
        ("   bore\n" + rows("{i:<2} {v}") + "..    ...\n99 25.100\n", "bore", "line 12: .*values were cut"),
        ("x =\n\n   1.0e+03 *\n\n" + rows("    {d}"), None, "line 3: .*scales the values"),
        (f"> x\n[1] {SPACED}\n> mean(x)\n[1] 25.1393\n", None, "line 4 .*--skip-lines"),
        (f"x = [{COMMAS}]\ny = [1, 2, 3]\n", None, "line 2 .*--skip-lines"),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_refusals(content, column, message):
    with pytest.raises(InputError, match=message):
        read(content, column)


def test_a_number_that_is_no_place_is_a_name():
    assert read("0\n" + rows("{v}"), "0")[0] == read("2024,2025\n" + rows("{d},{v}"), "2025")[0] == VALUES


def test_the_column_and_its_unit_are_named():
    assert "reading column 2 ('assay') in '%'" in read("tablet,assay\n" + rows("{i},{v}%"))[1]
    assert read(rows("{name},{v}"))[1] == "note: reading column 2"


@pytest.mark.parametrize("header", ["lot      bore\n", "   lot   bore\n"])
def test_aligned_labels_keep_their_spaces(header):
    reader = reader_of(header + rows("Lot {lot}  {v}"), {"--column": "bore"}, [], [("--group", "lot")])
    assert [reader.labels for _ in reader] == [("Lot A",)] * 5 + [("Lot B",)] * 5
