"""Decides which rows with values are not measurements: from their labels, their values and where they stand."""

from __future__ import annotations

from collections.abc import Iterator

from .._base.errors import InputError
from .cells import decimals, quoted
from .evidence import AMBIGUOUS, CERTAIN, DOUBTFUL, Evidence, Summaries, reason, refusal
from .gather import EDGE, Row
from .patterns import NAMELESS, NOVEL, RESHAPED, WORDS
from .statistics import COPIES, MAIN, Summary
from .words import SURE


def judge(case: Evidence, maybe_header: bool) -> None:
    """First the rows that something marks, wherever they are, then those at each end that nothing may mark."""
    case.out.update(dict.fromkeys(case.rows.commented, "a comment"))
    suspects = [at for at, row in case.rows.marked.items() if row.mark.is_suspect]
    whole = case.summaries(suspects) if suspects else []
    section: Summaries = []  # the values since the last row left out
    start = 0
    for run in _runs(case):
        section = section or [Summary(()) for _ in case.rows.columns]
        case.add(section, start, run[0].at)
        _judge_run(case, run, section, whole)
        start, section = run[-1].at + 1, [] if run[-1].at in case.out else section
    for order in (range(case.size - 1, -1, -1), range(case.size)):
        _judge_end(case, order, maybe_header)
    for row in map(case.rows.row, case.out.keys() & case.rows.censored):
        raise refusal([row], f"{quoted(row.texts[-1])} may be a specification")


def _runs(case: Evidence) -> Iterator[list[Row]]:
    """Marked rows that follow one another, and the rows that end a paragraph."""
    ends = {at - 1 for at in case.gaps if 0 < at < case.size}
    run: list[Row] = []
    for at in sorted(case.rows.marked.keys() | ends | ({case.size - 1} if ends else set())):
        if run and at != run[-1].at + 1:
            yield run
            run = []
        run.append(case.rows.row(at))
    if run:
        yield run


def _stands_out(case: Evidence, row: Row, whole: Summary) -> bool:
    """Far from the data, or rounder than they are, as a specification is."""
    value = case.value(row)
    return whole.is_far(value, 3) or (case.places > 1 and value == round(value, case.places - 2))


def _weigh(case: Evidence, row: Row, section: Summaries, whole: Summaries, at_end: bool) -> tuple[float, str]:
    """The weight against a marked row, and the statistic that it holds."""
    mark = row.mark
    if not mark.is_suspect:  # so slight a mark counts only on a subtotal
        far = section[-1].count < case.size - 1 and section[-1].is_far(case.value(row), 4)
        weight, name = case.fit(row, section) if far else (0, "")
        return (CERTAIN, name) if name == "sum" and weight + mark.weight > CERTAIN + 1 else (0, "")
    # Any value may tie with the least or the greatest, so that counts only under its own name.
    unclaimed = [name for name in COPIES if name[:3] not in mark.label.lower()]
    weight, name = max(case.fit(row, section, unclaimed), case.fit(row, whole, unclaimed))
    if mark.word < SURE and mark.weight < NAMELESS:  # it may be a name, such as Max
        return 0, name if name in COPIES or weight >= DOUBTFUL else ""
    if name and not mark.in_step:
        weight = max(weight + 1, AMBIGUOUS - mark.weight)
    elif not name and mark.broken == WORDS:
        weight, name = case.fit(row, whole)
        weight, name = (weight, name) if weight >= 1 else (0, "")
    weight += mark.weight
    if (at_end or mark.broken == WORDS) and _stands_out(case, row, whole[-1]):
        return max(weight, CERTAIN if mark.word == SURE and mark.weight >= SURE else AMBIGUOUS), name
    return weight if name or weight >= CERTAIN else min(weight, DOUBTFUL), name


def _judge_run(case: Evidence, run: list[Row], section: Summaries, whole: Summaries) -> None:
    top, bottom = run[0].at == 0, run[-1].at == case.size - 1
    weighed = {}
    for row in run:
        weighed[row.at] = weight, name = _weigh(case, row, section, whole, top or bottom)
        if weight < AMBIGUOUS and not (name and row.mark.is_suspect):
            case.add(section, row.at, row.at + 1)
    likely = [at for at, (weight, name) in weighed.items() if weight >= AMBIGUOUS or name]
    named = {name for _, name in weighed.values()}
    if ((top or bottom) and named >= {"minimum", "maximum"}) or any(
        weight >= CERTAIN for weight, _ in weighed.values()
    ):
        # A sure row, or a pair such as Min and Max, vouches for the rest of its block.
        for row in run:
            outer = (top and row.at < likely[0]) or (bottom and row.at > likely[-1])
            inside = likely[0] <= row.at <= likely[-1] and (row.at in case.rows.marked or weighed[row.at][1])
            if inside or (outer and (row.mark.is_suspect or row.mark.weight >= RESHAPED)):
                case.out.setdefault(row.at, reason(row, weighed[row.at][1]))
    left = [row for row in run if row.at not in case.out]
    unsure = [row for row in left if weighed[row.at][0] >= DOUBTFUL]
    if any(weighed[row.at][0] >= AMBIGUOUS and (top or bottom or row.mark.broken == WORDS) for row in unsure):
        raise refusal(unsure, f"this row ({reason(unsure[0])}) is unlike the others")
    for row in left:
        mark, name = row.mark, weighed[row.at][1]
        if mark.weight >= RESHAPED or ((top or bottom) and (mark.word == SURE or (name and not mark.in_step))):
            case.doubts[row.at] = reason(row, name)


def _judge_end(case: Evidence, order: range, maybe_header: bool) -> None:
    """Try each number of outer rows as statistics of the rest, which must be at least three."""
    most = max(0, min(EDGE, case.size - len(case.out) - 3))
    rows = [case.rows.row(at) for at in order[: 4 * EDGE] if at not in case.out][:most]
    rest = case.summaries([row.at for row in rows])
    weight, block = 0.0, list[tuple[Row, str]]()
    while rows:
        weight, block = max((weight, block), _block(case, rows, rest, order.step > 0), key=lambda found: found[0])
        if rows[-1].at == 0 and maybe_header and weight < CERTAIN:
            _check_first(case, rows[0], rest[-1])
        at = rows.pop().at
        case.add(rest, at, at + 1)
    if weight < DOUBTFUL:
        return
    (inner, name), names = block[-1], [name for _, name in block]
    if weight >= CERTAIN + (names == ["sum"]) and all(names) and not inner.mark.in_step and names != ["count"]:
        case.out.update((row.at, reason(row, name)) for row, name in block)
    elif weight >= (CERTAIN + 1 if not all(names) else CERTAIN - (inner.mark.weight >= NOVEL or name == "count")):
        raise refusal([row for row, _ in block], f"{quoted(inner.texts[-1])} is the {name} of the other values")
    elif all(names):
        case.doubts.update((row.at, reason(row, name)) for row, name in block)


def _block(case: Evidence, rows: list[Row], rest: Summaries, top: bool) -> tuple[float, list[tuple[Row, str]]]:
    """The weight of evidence that these rows, from the outermost, are all statistics, and which each is."""
    if not case.fit(rows[-1], rest)[1]:
        return 0, []
    total, names = 0.5 + 2 * (rows[-1].at + top in case.gaps), list[str]()
    for row in rows:
        weight, name = case.fit(row, rest, names)
        weight += max(row.mark.weight, -1)
        names.append(name)
        # Each row has many statistics to choose from, and pays for that.
        total += -2.5 if not name else weight - 0.5 * (name not in COPIES or weight < 1)
    is_block = names[-1] and weight >= 0.8 and set(names) & set(MAIN if len(rows) == 1 else MAIN[:2])
    return (total, list(zip(rows, names))) if is_block else (0, [])


def _check_first(case: Evidence, row: Row, rest: Summary) -> None:
    """With no header, the first row may be one that is made of numbers, such as 0 or 2024."""
    text, value = row.texts[-1], case.value(row)
    far = rest.is_far(value, 4 if text == "0" and case.places else 10)
    if text.isdecimal():
        unlike = case.places or value == 0 or 1900 < value < 2100
    else:
        unlike = case.even and decimals(text) < case.places and case.rows.width > 1
    if far and unlike:
        raise InputError(
            f"line {row.line}: {quoted(text)} is unlike the values below it; "
            f"give --header {row.line} if it is the header, or --header 0 if it is data"
        )
    if far or (text == "0" and case.places and case.even):
        case.doubts[0] = f"{quoted(text)}, which --header {row.line} would make the header"
