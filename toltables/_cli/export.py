"""`toltables export pyz` and `toltables export c`."""

from __future__ import annotations

import argparse
from pathlib import Path

from .._base.arguments import choice
from .._base.notation import BOWKER_SIZES, parse_axis
from .._base.streams import check_destination, deliver
from . import options

# Bowker's rows, and enough beyond them that a large n is served about as well as n = 1000.
_C_SIZES = f"{BOWKER_SIZES}(100)2000(500)5000(1000)10000,15000,2e4(1e4)5e4,1e5,2e5,1e6"


def register(commands: options.Commands) -> None:
    summary = "write the runtime as one Python file, or tables as a C header"
    forms = commands.add_parser("export", help=summary).add_subparsers(title="forms", metavar="{pyz,c}", required=True)
    parser = options.add_command(forms, "pyz", "the runtime and its command line as one file", _pyz)
    parser.add_argument(
        "--out", type=Path, default=Path("toltables.pyz"), metavar="FILE", help="default: toltables.pyz"
    )
    parser = options.add_command(forms, "c", "one C99 header with the tables and levels chosen", _c)
    parser.add_argument(
        "--table",
        action="extend",
        type=lambda text: text.split(","),
        metavar="NAME",
        help="two-sided, one-sided, equal-tailed or wilks-size; may be repeated; default: the first two",
    )
    parser.add_argument(
        "--coverage", type=options.level_list, default="0.90,0.95,0.99", metavar="LIST", help="default: %(default)s"
    )
    parser.add_argument(
        "--confidence",
        type=options.confidence_list,
        default="0.90,0.95,0.99",
        metavar="LIST",
        help="default: %(default)s",
    )
    parser.add_argument(
        "--n", default=_C_SIZES, metavar="LIST", help="the rows; default: Bowker's, and on to a million"
    )
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")


def _pyz(given: argparse.Namespace) -> None:
    from .._export.archive import zip_application

    deliver(zip_application(), given.out)
    if given.out.is_file():
        mode = given.out.stat().st_mode
        given.out.chmod(mode | (mode & 0o444) >> 2)


def _c(given: argparse.Namespace) -> None:
    from .._export.c_header import FACTORS, WILKS, c_header

    check_destination(given.out)
    tables = [choice(name.strip(), "--table", [*FACTORS, WILKS]) for name in given.table or ("two-sided", "one-sided")]
    deliver(
        c_header([*dict.fromkeys(tables)], given.coverage, given.confidence, parse_axis(given.n)).encode(), given.out
    )
