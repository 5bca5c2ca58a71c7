import os
import subprocess

import pytest

from toltables._cli.main import main


@pytest.fixture(scope="session")
def handbook(tmp_path_factory):
    """The folder of the default handbook, built without TeX."""
    folder = tmp_path_factory.mktemp("handbook")
    assert main(["handbook", "--out", str(folder), "--no-pdf"]) == 0
    return folder


@pytest.fixture(scope="session")
def pdf_text(tool):
    def read(path, order="-layout"):
        return subprocess.run([tool("pdftotext"), order, path, "-"], capture_output=True, check=True).stdout.decode()

    return read


@pytest.fixture(scope="session")
def typeset(tool):
    """Compiles a .tex as a user would, and fails on any overfull box or undefined reference."""

    def run(path):
        for _ in range(3):
            result = subprocess.run(
                [tool("pdflatex"), "-interaction=nonstopmode", path.name],
                cwd=path.parent,
                capture_output=True,
                env={**os.environ, "max_print_line": "1000"},
            )
            assert result.returncode == 0, result.stdout.decode(errors="replace")[-2000:]
        log = path.with_suffix(".log").read_text(errors="replace")
        troubles = ("Overfull", "undefined", "Missing character", "Token not allowed", "duplicate ignored", "Rerun")
        assert [
            line for line in log.splitlines() if any(word in line for word in troubles) and "Package:" not in line
        ] == []
        return path.with_suffix(".pdf")

    return run
