"""What the text of one cell means: a number in some notation, a missing value, or neither."""

from __future__ import annotations

import re
import unicodedata

from .text import readable

SPACERS = "\u00a0\u202f\u2009'’"  # group digits in some locales, and mean nothing else
OTHER_MARK = {".": ",", ",": "."}
_MISSING = {"", "na", "n/a", "#n/a", "<na>", "null", "\x1a"}  # the last ends files from DOS
_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
_ASCII_SIGNS = str.maketrans("−－＋．＜＞０１２３４５６７８９", "--+.<>0123456789")


def _notation(mark: str) -> re.Pattern[str]:
    separator = f"[{OTHER_MARK[mark]}{SPACERS} ]"
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:{separator}[0-9]{{3}})+)"
    decimals = r"\.[0-9]*" if mark == "." else ",[0-9]+"  # 12. is a number, but 12, ends a cell
    return re.compile(rf"[-+]?(?:{whole}(?:{decimals})?|[{mark}][0-9]+){_EXPONENT}")


# Cells can be long, so every pattern is anchored or bounded: none may take more than linear time.
_NOTATIONS = {mark: _notation(mark) for mark in OTHER_MARK}
_WITH_UNIT = re.compile(
    rf"([$€£¥]?)\s?([-+]?[0-9.,{SPACERS}]{{1,40}}{_EXPONENT})\s?((?:[^\W\d_]|[%‰°℃″\"$€£/·]){{0,12}}(?:(?<=m)[23])?)"
)
_NON_DETECT = re.compile(
    r"(?i)[<≤≦](?!.*>$).*|[>≥≧]=?\s*(?:[-+.,]?\d.*|[uo]?l[oq]?[dql]?|\w*(?:range|limit)|max)|(?:-?[\d.,]{1,20} ?)?"
    r"(?:n[./ ]?[dq]\.?|n\.[nb]\.|b\.?[dq]\.?l\.?|[bl]?l[oq][dql]|mdl|(?-i:UJ?)(?<=[\d ]U))(?: ?[(<].*)?|traces?|"
    r"(?:no[nt]|un)[- ]?(?:detect|quantif).*|(?:below|less than|under|above|over)(?:\b|(?=range)).{0,9}"
    r"(?:\d|limit|range|detect|lo[dq]|dl).*|out of range|nicht nachw.*|non d[ée]te.*|不検出|未检出"
)
_FAULT = re.compile(r"(?i)~.*|nan|[-+]?inf(?:inity)?|#[\w/]+[!?]|Err:\d+")
_LIKE_A_VALUE = re.compile(r"^[-+($€£]*\s*[.,]?\d(?!\d*(?:-element|×\d))|\s[-+]?\d+[.,]\d+$")
_DIGITS = re.compile(r"[.,]([0-9]{0,99})(?:[eE]([-+]?[0-9]{1,3}))?$")


def tidy(cell: str) -> str:
    if cell.isascii():
        return cell.strip()
    return readable(cell).strip().strip("\ufeff\u200b").translate(_ASCII_SIGNS)


def folded(text: str) -> str:
    """For comparing names. Normalising takes quadratic time on a run of accents, so long ones go without."""
    text = tidy(text)
    return " ".join((unicodedata.normalize("NFKC", text) if len(text) < 300 else text).casefold().split())


def quoted(text: str) -> str:
    """For a message: short, and with control characters as escapes."""
    return repr(tidy(text)[:60])


def is_missing(cell: str) -> bool:
    return tidy(cell).lower() in _MISSING


def marks_that_fit(cell: str) -> set[str]:
    """The decimal marks under which a cell is a number: both for 12 or 1,234, and neither for text."""
    text = tidy(cell)
    return {mark for mark, notation in _NOTATIONS.items() if notation.fullmatch(text)}


def without_unit(cell: str) -> tuple[str, str]:
    """Such as ("9.8", "mm"). Any other cell comes whole, with no unit."""
    text = tidy(cell)
    match = _WITH_UNIT.fullmatch(text)
    return (match[2].strip(), match[1] + match[3]) if match and marks_that_fit(match[2]) else (text, "")


def is_number(cell: str) -> bool:
    """With or without a unit."""
    return bool(marks_that_fit(cell) or without_unit(cell)[1])


def is_non_detect(cell: str) -> bool:
    return bool(_NON_DETECT.fullmatch(tidy(cell).strip("()[]*")))


def is_measurement(cell: str) -> bool:
    """A bare number, or what stands in for one, such as <0.5, ND or #DIV/0!."""
    return bool(marks_that_fit(cell) or is_non_detect(cell) or _FAULT.fullmatch(tidy(cell)))


def is_value(cell: str) -> bool:
    return is_measurement(cell) or is_number(cell)


def could_be_value(cell: str) -> bool:
    """Too like a value to pass for a column's name: also 5 mg, 1O.2, or about 0.5."""
    return is_measurement(cell) or bool(_LIKE_A_VALUE.search(tidy(cell)))


def decimals(cell: str) -> int:
    """The places to which a number is written."""
    match = _DIGITS.search(without_unit(cell)[0])
    return max(-300, min(300, len(match[1]) - int(match[2] or 0))) if match else 0


def is_counter(cells: list[str]) -> bool:
    """Whether most of a column counts up by one."""
    numbers = [int(text) for text in map(tidy, cells) if text.isdecimal() and len(text) < 19]
    steps = sum(after == before + 1 for before, after in zip(numbers, numbers[1:]))
    return steps >= max(2, 0.7 * (len(numbers) - 1), 0.25 * len(cells))
