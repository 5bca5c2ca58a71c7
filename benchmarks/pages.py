"""What the measuring programs share to write their pages."""

from __future__ import annotations

import platform
import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

from toltables_generate.parallel import all_cores

ROOT = Path(__file__).resolve().parent.parent


def markdown_table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (heads, ["---"] * len(heads), *rows))


def setting(*packages: str) -> str:
    """The hardware and the versions that a figure was measured with."""
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    return (
        f"{all_cores()} cores of {model[1] if model else platform.machine()}, {platform.system()}, "
        f"{platform.python_implementation()} {platform.python_version()}, {versions}"
    )


def write_page(name: str, text: str) -> None:
    (ROOT / "docs" / name).write_text(text, encoding="utf-8")
    print(text)
