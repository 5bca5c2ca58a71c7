"""CMH-17's factors V, for a lower limit of a Weibull population."""

from .check import checks
from .compute import compute_row
from .handbook import commentary
from .tables import TABLES

__all__ = ["TABLES", "checks", "commentary", "compute_row"]
