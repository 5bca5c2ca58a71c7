"""What the packed data says of itself: its version, and its digests."""

from __future__ import annotations

import hashlib
import json
from typing import Any

from .._base.errors import DataError
from .packed import read_file


def packed_index() -> dict[str, Any]:
    """The data version, and the digests of the packed files and of the tables that they came from."""
    try:
        index = json.loads(read_file("index.json"))
        return {
            "data_version": str(index["data_version"]),
            "sha256": dict(index["sha256"]),
            "tables": dict(index["tables"]),
        }
    except (ValueError, KeyError, TypeError) as error:
        raise DataError(f"the packed data index.json is damaged ({error}); reinstall toltables") from None


def intact_files() -> dict[str, bool]:
    """Whether each packed file matches its digest."""
    return {
        name: hashlib.sha256(read_file(name)).hexdigest() == digest for name, digest in packed_index()["sha256"].items()
    }
