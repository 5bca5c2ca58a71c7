"""The part of `toltables verify` that reads Parquet."""

from __future__ import annotations

from pathlib import Path

import mpmath
import numpy
import pyarrow
import scipy

from toltables._for_generator import Record

from ..store import Store
from ..verify.checks import verify_tables


def run(record: Record, folder: Path | None, full: bool, seed: int) -> None:
    store = Store(folder)
    record.facts["tables"] = str(store.folder)
    record.facts |= {module.__name__: module.__version__ for module in (mpmath, numpy, pyarrow, scipy)}
    verify_tables(store, record, seed, full)
