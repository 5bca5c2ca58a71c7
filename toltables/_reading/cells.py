"""What the text of one cell means: a number in some notation, a missing value, or neither."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from .._base.errors import InputError
from .text import readable

_MISSING = {"", "na", "n/a", "#n/a", "\x1a"}  # the last ends files from DOS
_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
_SPACERS = "\u00a0\u202f\u2009'’"  # group digits in some locales, and mean nothing else
_ASCII_SIGNS = str.maketrans("−－＋．０１２３４５６７８９", "--+.0123456789")
_OTHER_MARK = {".": ",", ",": "."}


def _notation(mark: str) -> re.Pattern[str]:
    separator = f"[{_OTHER_MARK[mark]}{_SPACERS} ]"
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:{separator}[0-9]{{3}})+)"
    decimals = r"\.[0-9]*" if mark == "." else ",[0-9]+"  # 12. is a number, but 12, ends a cell
    return re.compile(rf"[-+]?(?:{whole}(?:{decimals})?|[{mark}][0-9]+){_EXPONENT}")


_NOTATIONS = {mark: _notation(mark) for mark in _OTHER_MARK}
_CENSORED = re.compile(r"(?i)[<>≤≥~].*|n\.?d\.?|b\.?d\.?l\.?|b?l[oq][dql]|bql|not detected|nan|[-+]?inf\w*|#[\w/]+[!?]")
_NON_DETECT = re.compile(r"(?i)[<>≤≥].*|n\.?d\.?|b\.?d\.?l\.?|b?l[oq][dql]|bql|not detected")
_SIDES = {"<": "<", "≤": "<", ">": ">", "≥": ">"}
_LIKE_A_VALUE = re.compile(r"^[-+($€£]*\s*[.,]?\d|\s[-+]?\d+[.,]\d+$")


def tidy(cell: str) -> str:
    return readable(cell).strip().strip("\ufeff\u200b").translate(_ASCII_SIGNS)


def is_missing(cell: str) -> bool:
    return tidy(cell).lower() in _MISSING


def marks_that_fit(cell: str) -> set[str]:
    """The decimal marks under which a cell is a number: both for 12 or 1,234, and neither for text."""
    text = tidy(cell)
    return {mark for mark, notation in _NOTATIONS.items() if notation.fullmatch(text)}


def is_measurement(cell: str) -> bool:
    """A number, or what stands in for one, such as <0.5 or ND."""
    return bool(marks_that_fit(cell) or _CENSORED.fullmatch(tidy(cell)))


def is_non_detect(cell: str) -> bool:
    return bool(_NON_DETECT.fullmatch(tidy(cell)))


def could_be_value(cell: str) -> bool:
    """Too like a value to pass for a column's name: also 5 mg, 1O.2, or about 0.5."""
    return is_measurement(cell) or bool(_LIKE_A_VALUE.search(tidy(cell)))


class NumberReader:
    """Reads numbers under one decimal mark, which the user states or the file shows."""

    def __init__(self, stated_mark: str | None, sample: Sequence[str], semicolons: bool, censored: str) -> None:
        self.mark, self._censored = stated_mark, censored
        self._stated = self._grouped = stated_mark is not None
        self._doubtful = False
        if stated_mark is not None:
            return
        cells = [(tidy(cell), marks_that_fit(cell)) for cell in sample]
        telling = [(text, min(marks)) for text, marks in cells if len(marks) == 1]
        if telling:
            self.mark = telling[0][1]
            self._grouped = any(_OTHER_MARK[mark] in text for text, mark in telling)
            return
        # Only such as 12, 1.234 and 1,234 are left. A point is a decimal mark, and so is a comma where
        # semicolons part the cells; but there 987 beside 1.234 or 1,234 may well be thousands.
        marked = {mark for text, marks in cells if marks for mark in _OTHER_MARK if mark in text}
        bare = any(text.lstrip("+-").isdigit() for text, _ in cells)
        self._doubtful = semicolons and bare and bool(marked)
        if len(marked) == 1 and not self._doubtful and (semicolons or marked == {"."}):
            self.mark = min(marked)

    def read(self, cell: str) -> float | None:
        """The number in a cell, or None if it is empty or NA."""
        text = tidy(cell)
        if text.lower() in _MISSING:
            return None
        if is_non_detect(text):
            text = self._limit(text)
        marks = marks_that_fit(text)
        if not marks or (" " in text and not self._stated):
            raise InputError(f"{text[:60]!r} is not a number; correct it, or write NA to leave it out")
        if "." in text or "," in text:
            self._check_marks(text, marks)
        mark = self.mark or "."
        value = float(re.sub(f"[{_OTHER_MARK[mark]}{_SPACERS} ]", "", text).replace(",", "."))
        if math.isinf(value):
            raise InputError(f"{text[:60]!r} is too large for a floating-point number")
        return value

    def _limit(self, text: str) -> str:
        """The limit of a non-detect, where the method can use it."""
        side, limit = _SIDES.get(text[0], "<"), text[1:].lstrip("= ")
        if text[0] in _SIDES and marks_that_fit(limit):
            if side == self._censored:
                return limit
            advice = "It can be used"
        else:
            advice = f"Write it with its numeric limit, such as {side}0.5, which can be used"
        flags = f"interval --distribution free --limits {'upper' if side == '<' else 'lower'}"
        raise InputError(f"{text[:60]!r} is not a number but a non-detect. {advice} only by {flags}")

    def _check_marks(self, text: str, marks: set[str]) -> None:
        if self.mark is None and (len(marks) == 1 or ("," not in text and not self._doubtful)):
            self.mark = min(marks) if len(marks) == 1 else "."
        if self.mark is None or (len(marks) == 2 and self.mark not in text and not self._grouped):
            raise InputError(
                f"{text!r} is ambiguous: its mark may set off decimals or thousands. "
                "Give --decimal-comma if the file has decimal commas, or --decimal-point if it has points"
            )
        if self.mark not in marks:
            expected = "commas" if self.mark == "," else "points"
            source = "you asked for" if self._stated else "other values have"
            raise InputError(f"{text!r} does not fit the decimal {expected} that {source}; correct it")
