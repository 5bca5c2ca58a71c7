"""Parses the command line, runs the command, and turns errors into messages and exit statuses."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence

from .. import __version__
from .._base.errors import ConvergenceError, DataError, InputError
from .._base.streams import BAD_INPUT, CHECK_FAILED, note

_COMMAND_MODULES = (
    "factor",
    "inverse",
    "wilks",
    "interval",
    "regression",
    "simulate",
    "printing",
    "export",
    "generate",
    "verify",
)
_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Parser(argparse.ArgumentParser):
    """Takes no abbreviated flags, since a later flag could make one ambiguous and break a script."""

    def __init__(self, **options: object) -> None:
        super().__init__(allow_abbrev=False, **options)  # type: ignore[arg-type]


def build_parser() -> argparse.ArgumentParser:
    """The parser of every command."""
    parser = _Parser(prog="toltables", description="Exact tolerance factors, limits and tables.")
    parser.add_argument("--version", action="version", version=f"toltables {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name in _COMMAND_MODULES:
        importlib.import_module(f"{__package__}.{name}").register(commands)
    return parser


def _prepare_streams() -> None:
    # A terminal that lacks γ or ∞ gets an escape rather than a traceback.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _run(argv: Sequence[str] | None) -> int:
    parser = build_parser()
    arguments = parser.parse_args(argv)
    if "run" not in arguments:
        parser.print_help()
        return 0
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
        status: int | None = arguments.run(arguments)
    sys.stdout.flush()
    return status or 0


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    _prepare_streams()
    try:
        return _run(argv)
    except InputError as error:
        note(f"error: {error}")
        return BAD_INPUT
    except (DataError, ConvergenceError) as error:
        note(f"error: {error}")
        return CHECK_FAILED
    except BrokenPipeError:
        # Otherwise Python's own flush at exit fails again, aloud.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        note(f"error: {place}{error.strerror or error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        note("interrupted")
        return _INTERRUPTED
