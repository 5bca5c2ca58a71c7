"""Reads numbers under the decimal mark and the units that a file shows."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence

from .._base.errors import InputError
from .cells import OTHER_MARK, SPACERS, is_missing, is_non_detect, is_number, marks_that_fit, quoted, tidy, without_unit

_SIDES = {"<": "<", "≤": "<", "≦": "<", ">": ">", "≥": ">", "≧": ">"}


def common_unit(cells: Sequence[str]) -> str:
    """The unit that most numbers of a column carry."""
    units = Counter(without_unit(cell)[1] for cell in cells if is_number(cell))
    return next((unit for unit, count in units.items() if 2 * count > sum(units.values())), "")


def _float_or_nan(text: str) -> float:
    try:
        return math.nan if "_" in text else float(text)
    except ValueError:
        return math.nan


class NumberReader:
    """Reads numbers under one decimal mark, which the user states or the file shows."""

    def __init__(self, stated_mark: str | None, sample: Sequence[str], delimiter: str, censored: str) -> None:
        self.mark, self._censored = stated_mark, censored
        self._stated = self.grouped = stated_mark is not None
        self._doubtful = False
        if stated_mark is not None:
            return
        texts = [without_unit(tidy(cell).lstrip("".join(_SIDES)))[0] for cell in sample]
        cells = [(text, marks_that_fit(text)) for text in texts]
        telling = [(text, min(marks)) for text, marks in cells if len(marks) == 1]
        if telling:
            self.mark = telling[0][1]
            self.grouped = any(OTHER_MARK[mark] in text for text, mark in telling)
            return
        # Only such as 12, 1.234 and 1,234 are left. A point is a decimal mark, and so is a comma where
        # semicolons part the cells; but there 987 beside 1.234 or 1,234 may well be thousands.
        marked = {mark for text, marks in cells if marks for mark in OTHER_MARK if mark in text}
        bare = [len(text) for text, _ in cells if text.lstrip("+-").isdigit()]
        hundreds = len(bare) > max(1, 0.2 * len(cells)) and set(bare) == {3}  # so, anywhere, may many of them
        self._doubtful = bool(marked and bare) and (delimiter == ";" or hundreds)
        if len(marked) == 1 and not self._doubtful and (delimiter == ";" or marked == {"."}):
            self.mark = min(marked)

    def read_plain(self, cells: Sequence[str], unit: str) -> list[float]:
        """Many cells, quickly. Any that needs the care of `read` gives a value that is not finite."""
        if unit:
            cells = [cell[: -len(unit)] if cell.endswith(unit) else "" for cell in cells]
        if self.mark != ".":
            cells = ["" if "." in cell else cell.replace(",", "." if self.mark else ",") for cell in cells]
        try:
            if "_" not in "".join(cells):
                return list(map(float, cells))
        except ValueError:
            pass
        return list(map(_float_or_nan, cells))

    def read(self, cell: str, unit: str) -> float | None:
        """The number in a cell, or None if it is empty or NA."""
        if is_missing(cell):
            return None
        if cell == "#UNSAVED!":
            raise InputError(
                "a formula has no saved value; open the workbook in a spreadsheet, recalculate and save it"
            )
        censored = is_non_detect(cell)
        text, own_unit = without_unit(self._limit(tidy(cell)) if censored else cell)
        marks = marks_that_fit(text)
        if not marks or (" " in text and not self._stated) or (own_unit and not unit):
            raise InputError(f"{quoted(cell)} is not a number; correct it")
        if own_unit != unit and (own_unit or not censored):
            raise InputError(f"{quoted(cell)} is not in {unit!r}, as the other values are; correct it")
        if "." in text or "," in text:
            self._check_marks(text, marks)
        value = float(re.sub(f"[{OTHER_MARK[self.mark or '.']}{SPACERS} ]", "", text).replace(",", "."))
        if math.isinf(value):
            raise InputError(f"{quoted(text)} is too large for a floating-point number")
        return value

    def _limit(self, text: str) -> str:
        """The limit of a non-detect, where the method can use it."""
        side = _SIDES.get(text[0], ">" if text.lower().startswith(("above", "over")) else "<")
        limit = text[1:].lstrip("= ")
        if text[0] in _SIDES and is_number(limit):
            if side == self._censored:
                return limit
            advice = "It can be used"
        else:
            advice = f"Write it with its numeric limit, such as {side}0.5, which can be used"
        flags = f"interval --distribution free --limits {'upper' if side == '<' else 'lower'}"
        raise InputError(f"{quoted(text)} is not a number but a non-detect. {advice} only by {flags}")

    def _check_marks(self, text: str, marks: set[str]) -> None:
        if self.mark is None and (len(marks) == 1 or ("," not in text and not self._doubtful)):
            self.mark = min(marks) if len(marks) == 1 else "."
        if self.mark is None or (len(marks) == 2 and self.mark not in text and not self.grouped):
            raise InputError(
                f"{quoted(text)} is ambiguous: its mark may set off decimals or thousands. "
                "Give --decimal-comma if the file has decimal commas, or --decimal-point if it has points"
            )
        if self.mark not in marks:
            expected = "commas" if self.mark == "," else "points"
            source = "you asked for" if self._stated else "other values have"
            raise InputError(f"{quoted(text)} does not fit the decimal {expected} that {source}; correct it")
