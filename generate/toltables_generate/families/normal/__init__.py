"""Factors for limits of the form mean ± k·s."""

from .approximations import approximations_chapter
from .check import checks
from .compute import compute_row
from .fits import FITS
from .handbook import commentary
from .tables import TABLES

__all__ = ["FITS", "TABLES", "approximations_chapter", "checks", "commentary", "compute_row"]
