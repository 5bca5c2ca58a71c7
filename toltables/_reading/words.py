"""Text that is not data: the names of statistics and limits, units, rules and comments."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .cells import is_measurement, is_missing, tidy

SURE, HINT = 3.0, 1.5  # weights of evidence, on the scale of statistics.py

_SURE = frozenset(
    """total totals subtotal sum mean average avg median stdev stddev std deviation variance count rsd cpk ppk xbar
    minimum maximum geomean statistics summary rows records dtype nominal target usl lsl ucl lcl utl ltl tolerance tol
    spec specification limit limits setpoint summe gesamt mittelwert durchschnitt standardabweichung stabw anzahl
    sollwert nennmass toleranz grenzwert otg utg osg usg somme moyenne écart médiane cible tolérance limite suma soma
    promedio média mediana desviación desvio límite totale somma deviazione totaal gemiddelde summa medelvärde razem
    średnia celkem průměr toplam ortalama итого всего сумма среднее номинал допуск 合計 合计 总计 平均 平均值 平均値
    標準偏差 标准差 上限 下限 最大值 最小值 最大値 最小値 합계 평균""".split()  # noqa: SIM905
)
# These are also names, places and grades, so they count only beside other evidence.
_HINTS = frozenset("max min sd cv se sem ci iqr var dev range sigma σ cp upper lower media soll som eof end".split())  # noqa: SIM905
_LETTERS = frozenset("nsrσμ")
_FILLERS = frozenset("grand overall standard st sample of the value values type n mm all".split())  # noqa: SIM905
_WORD = re.compile(r"[^\W\d_]+")
_UNIT = re.compile(
    r"[(\[<].{0,20}[)\]>]|[%‰°-]|(?:[kMGcdmµμunp]?(?:m|g|s|N|Pa|V|A|W|J|Hz|[lL]|mol|Ω|[Oo]hm|bar|Nm)[²³23]?|°[CF]|"
    r"deg ?[CF]?|sec|min|h|in|inch|mils?|lbf?|[kp]si|kgf|pp[mb]|rpm|dB|H[VB]|HRC|[Uu]nits?|[fi](?:32|64)|str|"
    r"double|float(?:32|64)|u?int(?:8|16|32|64)|varchar|decimal\(\d+,\d+\))"
    r"(?:[/·*]\S{1,6})?"
)
_RULE = re.compile(r"[-=_*~+|:#\s\u2500-\u257f–—]*")
_CUT_SHORT = re.compile(
    r"(?:^|[\s,|│])(?:\.\.\.?|[…⋮])(?:$|[\s,|│])|\d more rows|rows omitted|only showing top|max\.print"
)
_COMMENT = re.compile(r"#|//|/\*|[%!;*]+ |-- |>+(?: |$)|\$ [a-z]|[\w-]{1,20}(?:>|=[>#])(?: |$)|In \[\d+\]:")


def _words(text: str) -> list[str]:
    return _WORD.findall(tidy(text).casefold())


def may_name_statistic(text: str) -> bool:
    """A quick test of many labels at once."""
    words = set(_words(text))
    return bool(words & _SURE or words & _HINTS or words & _LETTERS)


def word_weight(label: str) -> float:
    """How surely a label names a statistic or a limit."""
    words = set(_words(label))
    if words == {"std"} and label.strip()[-1].isdigit():  # a laboratory's standard
        return 0
    if words & _SURE and words <= _SURE | _HINTS | _FILLERS | _LETTERS:
        return SURE
    return HINT if words & _SURE or words & _HINTS or tidy(label).rstrip(":= ").lower() in _LETTERS else 0


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(tidy(cell)))


def is_rule(cells: Sequence[str]) -> bool:
    text = tidy("".join(cells))
    return len(text) > 2 and bool(_RULE.fullmatch(text))


def is_comment(cell: str) -> bool:
    """Also a console's prompt."""
    return bool(_COMMENT.match(tidy(cell))) and not (is_measurement(cell) or is_missing(cell))


def is_cut_short(text: str) -> bool:
    """Whether a console left values out here."""
    return bool(_CUT_SHORT.search(tidy(text)))
