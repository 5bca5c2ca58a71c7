"""Whether python-flint is here to prove with. It has no wheel for some Pythons."""

from __future__ import annotations

import re

_OLDEST = (0, 9)
_WHERE = "the generate extra installs it on 64-bit CPython from 3.10, for Linux, macOS and Windows"


def why_no_prover() -> str:
    """What stops a proof from running here, or nothing."""
    try:
        import flint
    except ImportError as error:
        found = "is missing" if error.name == "flint" else f"cannot be loaded ({error})"
    else:
        version = getattr(flint, "__version__", "unknown")
        if tuple(map(int, re.findall(r"\d+", version)[:2])) >= _OLDEST:
            return ""
        found = f"is at version {version}"
    return f"python-flint {_OLDEST[0]}.{_OLDEST[1]} or later, which {found}; {_WHERE}"


def versions() -> dict[str, str]:
    import flint

    return {"python-flint": flint.__version__, "FLINT": flint.__FLINT_VERSION__}
