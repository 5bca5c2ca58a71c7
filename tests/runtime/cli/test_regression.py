import json

import pytest

LEVELS = ("--coverage", "90", "--confidence", "95")


@pytest.mark.parametrize("ending", ["svg", "pdf", "png"])
def test_regression(cli, tmp_path, ending):
    (tmp_path / "xy.csv").write_text("dose;$y_\n1;2,1\n2;3,9\n3;6,2\n4;\n4;7,8\n5;10,1\n")
    figure = tmp_path / f"band.{ending}"
    result = cli("regression", tmp_path / "xy.csv", "--x=Dose", "--y=2", *LEVELS, "--at", 3, 7, "--plot", figure)
    assert "pointwise" in result.out
    assert [line.endswith("extrapolated") for line in result.out.splitlines()[3:5]] == [False, True]
    assert "x = 7 is outside" in result.err
    assert "skipped 1 row" in result.err
    assert figure.read_bytes().startswith({"svg": b"<?xml", "pdf": b"%PDF", "png": b"\x89PNG"}[ending])


def test_a_simultaneous_band(cli, tmp_path):
    (tmp_path / "xy.csv").write_text("x,y\n1,2.1\n2,3.9\n3,6.2\n4,7.8\n5,10.1\n")
    command = ("regression", tmp_path / "xy.csv", "--x=x", "--y=y", *LEVELS)
    pointwise, whole = (json.loads(cli(*command, *flags, "--json").out) for flags in ((), ("--simultaneous",)))
    assert (pointwise["pointwise"], pointwise["method"]) == (True, "exact")
    assert (whole["pointwise"], whole["method"]) == (False, "lieberman-miller")
    assert all(wide["lower"] < narrow["lower"] for wide, narrow in zip(whole["points"], pointwise["points"]))
    text = cli(*command, "--simultaneous").out
    assert "conservative" in text
    assert "pointwise" not in text


def test_a_plot_never_replaces_the_data(cli, tmp_path):
    path, content = tmp_path / "xy.svg", "x,y\n1,2.1\n2,3.9\n3,6.2\n"
    path.write_text(content)
    result = cli("regression", path, "--x=x", "--y=y", *LEVELS, "--plot", path)
    assert (result.status, result.out, path.read_text()) == (2, "", content)
    assert "also the input" in result.err
