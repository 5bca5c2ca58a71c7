"""The one door from the runtime to the generator."""

from __future__ import annotations

import importlib
from types import ModuleType

from .._base.errors import InputError

HOW_TO_INSTALL = (
    'install toltables with its "generate" extra, toltables[generate]: '
    'in a clone, pip install ".[generate]"; from a wheel, pip install "PATH.whl[generate]"'
)


class MissingExtra(InputError):
    """A command needs packages that only the extra installs."""


def generator_command(name: str, purpose: str) -> ModuleType:
    """Import `toltables_generate.commands.NAME`, or say how to install what `purpose` needs."""
    try:
        return importlib.import_module(f"toltables_generate.commands.{name}")
    except ModuleNotFoundError as error:
        missing = (error.name or "a package").partition(".")[0]
        raise MissingExtra(f"{purpose} needs {missing}, which is missing; {HOW_TO_INSTALL}") from None
