"""Packs the Parquet tables into the files that the runtime reads. Run it with `make data`."""

from __future__ import annotations

import hashlib
import itertools
import json
import struct
import zlib
from collections.abc import Sequence
from pathlib import Path

import toltables
from toltables import DataError
from toltables._base.files import write_atomically
from toltables._for_generator import FORMAT

from .catalogue import FITS, TABLES
from .store import Store
from .table import Row, Table

RUNTIME = Path(toltables.__file__).parent
PACKED = (*(name for name, table in TABLES.items() if table.packed), *FITS)


def _sealed(name: str, payload: bytes) -> bytes:
    body = b"%s %s\n%s" % (FORMAT, name.encode(), payload)
    return struct.pack("<I", zlib.crc32(body)) + body


def _grid_payload(table: Table, rows: Sequence[Row]) -> bytes:
    assert table.packed
    first, second, value = table.packed
    cells = {(row["coverage"], row["confidence"], (row[first], row[second])): row[value] for row in rows}
    coverages, confidences, keys = (sorted(set(axis)) for axis in zip(*cells))
    try:
        values = [cells[cell] for cell in itertools.product(coverages, confidences, keys)]
    except KeyError as error:
        raise DataError(f"cannot pack {table.name}: it has no cell at {error}") from None
    numbers = [*(key[0] for key in keys), *(key[1] for key in keys), *coverages, *confidences, *values]
    return struct.pack(f"<3I{len(numbers)}d", len(keys), len(coverages), len(confidences), *numbers)


def packed_table(name: str, rows: Sequence[Row]) -> bytes:
    """The runtime's file for a table or an interpolant."""
    return _sealed(name, FITS[name].payload(rows) if name in FITS else _grid_payload(TABLES[name], rows))


def packed_files(store: Store) -> dict[str, bytes]:
    """The content of each generated file of the runtime, by its path within `toltables/`."""
    sealed = {f"{name}.bin": packed_table(name, store.read(name)) for name in PACKED}
    index = {
        "data_version": store.data_version(),
        "sha256": {name: hashlib.sha256(content).hexdigest() for name, content in sealed.items()},
        "tables": {name: entry["digest"] for name, entry in store.entries().items()},
    }
    return {
        **{f"data/{name}": content for name, content in sealed.items()},
        "data/index.json": (json.dumps(index, indent=2) + "\n").encode(),
        **{fit.module: fit.source(store.read(name)) for name, fit in FITS.items()},
    }


if __name__ == "__main__":
    for relative, content in packed_files(Store()).items():
        write_atomically(RUNTIME / relative, content)
