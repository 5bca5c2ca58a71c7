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
