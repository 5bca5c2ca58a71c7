"""Results go to standard output or a file; notes go to standard error."""

from __future__ import annotations

import sys
from pathlib import Path

from .errors import InputError
from .files import write_atomically

CHECK_FAILED = 1
BAD_INPUT = 2


def note(message: str) -> None:
    """Tell the user something that is not the result."""
    print(f"toltables: {message}", file=sys.stderr)


def deliver(content: bytes, out: Path | None) -> None:
    """Write a file's content where the user said, or else to standard output."""
    if out is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
    else:
        write_atomically(out, content)
        note(f"wrote {out}")


def check_destination(out: Path | None) -> None:
    """Refuse a place that cannot be written, before any long computation."""
    if out is not None and (out.is_dir() or not out.parent.is_dir()):
        raise InputError(f"cannot write {out}: it must be a file in a folder that exists")
