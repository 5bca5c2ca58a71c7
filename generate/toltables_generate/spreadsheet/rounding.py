"""Measured values as text, rounded by the rule of `significant` as far as a spreadsheet's 15 digits allow."""

from __future__ import annotations

import math

from toltables._base.rounding import Direction, significant

from .cells import Cell, Working

# Not ROUNDUP and ROUNDDOWN, which LibreOffice applies to a value that it has first rounded to 12 digits.
_WHOLE = {"up": "-INT(-{units})", "down": "INT({units})", "nearest": "ROUND({units},0)"}


def percent_text(level: str) -> str:
    return f'ROUND(100*{level},13)&"%"'


def rounded_text(working: Working, value: Cell, direction: Direction, scale: Cell) -> Cell:
    """Six digits, or more to show four of `scale`; "" where the value is."""
    steps = {
        "magnitude": "IF({value}=0,0,INT(LOG10(ABS({value}))))",
        "wanted": "MIN(MAX(5-{magnitude},3-INT(LOG10({scale}))),13-{magnitude})",
        "exponent": "IF(OR({magnitude}<-7,{magnitude}>13,{wanted}>15),{magnitude},0)",
        "decimals": "MAX(0,{wanted}+{exponent})",
        "units": "{value}*10^({decimals}-{exponent})",
        "text": f'IF({{value}}=0,"0",FIXED({_WHOLE[direction]}/10^{{decimals}},{{decimals}},TRUE)'
        '&IF({exponent}=0,"","e"&{exponent}))',
    }
    formulas = {"value": value.address, **{name: f'IF({{value}}="","",{step})' for name, step in steps.items()}}
    text = significant(value.value, direction, scale.value)
    decimals = len(text.partition(".")[2])
    values = {
        "value": value.value,
        "magnitude": math.floor(math.log10(abs(value.value))),
        "wanted": decimals,
        "exponent": 0,
        "decimals": decimals,
        "units": value.value * 10**decimals,
        "text": text,
    }
    return working.row(formulas, values, scale=scale.address)["text"]
