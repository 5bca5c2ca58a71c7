"""`toltables interval`: limits from a file, from standard input, or from a mean and s."""

from __future__ import annotations

import argparse
from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict

from .._base.errors import InputError
from .._limits.interval import Interval
from .._limits.normal import Request, lognormal_interval, normal_interval, pooled_intervals, summary_interval
from .._limits.order import WilksStream, hanson_koopmans_interval, wilks_interval
from .._reading.columns import ColumnReader
from .._reading.layout import NoNumbers
from . import options
from .data_file import FILE_FLAGS, add_file_flags, open_columns
from .output import report

_SUMMARY_FLAGS = ("n", "mean", "sd")
# The flags that each distribution takes beyond the levels, the limits and the file.
_OWN_FLAGS = {
    "normal": ("method", "group", "df", *_SUMMARY_FLAGS),
    "lognormal": ("method", "group"),
    "free": ("order", "stream"),
    "hanson-koopmans": ("ranks", "log"),
}
_ALIASES = {"wilks": "free", "nonparametric": "free"}


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "interval", "tolerance limits from measurements", _run)
    parser.add_argument("file", nargs="?", metavar="FILE", help="numbers, CSV or TSV; default: standard input")
    options.add(parser, "coverage", "confidence", "limits", "method", "order", "ranks", "json")
    parser.set_defaults(limits=None, method=None)
    parser.add_argument("--column", metavar="C", help="the column's name or number")
    parser.add_argument("--group", metavar="C", help="a column of labels: one interval each, from a pooled s")
    parser.add_argument(
        "--distribution",
        choices=[*_OWN_FLAGS, *_ALIASES],
        metavar="D",
        help="normal (the default), lognormal, free (also wilks or nonparametric), or hanson-koopmans",
    )
    parser.add_argument("--log", action="store_true", help="apply Hanson-Koopmans to logarithms, as CMH-17 does")
    parser.add_argument("--stream", action="store_true", help="distribution-free; stop at Wilks's sample size")
    summary = parser.add_argument_group("instead of a file")
    for flag, meaning in zip(_SUMMARY_FLAGS, ("the sample size", "its mean", "its standard deviation")):
        summary.add_argument(f"--{flag}", type=options.number, help=meaning)
    options.add(summary, "df")
    add_file_flags(parser)


def _positive(reader: ColumnReader) -> Iterator[list[float]]:
    for row in reader:
        if row[0] <= 0:
            raise InputError(f"line {reader.line}: {row[0]:g} is not above zero, so it has no logarithm")
        yield row


def _from_summary(given: argparse.Namespace) -> Interval:
    if None in (given.n, given.mean, given.sd):
        raise InputError("--n, --mean and --sd go together, and --df goes with them")
    if given.file is not None:
        raise InputError("give either a FILE or --n, --mean and --sd, not both")
    options.refuse(given, ("column", "group", *FILE_FLAGS), "--n, --mean and --sd")
    request = options.keywords(given, "coverage", "confidence", "limits", "method", "df")
    return summary_interval(given.n, given.mean, given.sd, **request)


def _from_stream(given: argparse.Namespace) -> tuple[Interval, int]:
    stream = WilksStream(given.coverage, given.confidence, given.limits, 1 if given.order is None else given.order)
    try:
        with open_columns(given, {"--column": given.column}, stream_size=stream.size) as reader:
            return stream.read(value for (value,) in reader), reader.skipped
    except NoNumbers:
        return stream.read(()), 0  # which says how many are missing


def _from_file(given: argparse.Namespace) -> tuple[Interval, int]:
    request = options.keywords(given, "coverage", "confidence", "limits")
    with open_columns(given, {"--column": given.column}) as reader:
        values = (row[0] for row in (_positive(reader) if given.log or given.distribution == "lognormal" else reader))
        if given.distribution == "free":
            interval = wilks_interval(values, **request, order=given.order)
        elif given.distribution == "hanson-koopmans":
            interval = hanson_koopmans_interval(values, **request, ranks=given.ranks, log=given.log)
        else:
            compute = normal_interval if given.distribution == "normal" else lognormal_interval
            interval = compute(values, **request, method=given.method)
    return interval, reader.skipped


def _report_groups(given: argparse.Namespace) -> None:
    request = Request.checked(given.coverage, given.confidence, given.limits, given.method)
    log = given.distribution == "lognormal"
    groups: dict[str, array[float]] = defaultdict(lambda: array("d"))
    with open_columns(given, {"--column": given.column}, given.group) as reader:
        for (value,) in _positive(reader) if log else reader:
            groups[reader.label].append(value)
    intervals = pooled_intervals(request, groups, log)
    lines = [f"{name}: {interval}" for name, interval in intervals.items()]
    lines.append(
        f"s is pooled over {len(groups)} groups, assuming that they share one variance. "
        "The confidence holds for each group on its own."
    )
    fields = [{"group": name, **asdict(interval)} for name, interval in intervals.items()]
    report(given, "\n".join(lines), {"groups": fields, "skipped": reader.skipped})


def _run(given: argparse.Namespace) -> None:
    distribution = given.distribution or ("free" if given.stream else "normal")
    given.distribution = distribution = _ALIASES.get(distribution, distribution)
    foreign = [flag for flags in _OWN_FLAGS.values() for flag in flags if flag not in _OWN_FLAGS[distribution]]
    options.refuse(given, foreign, f"--distribution {distribution}")
    given.method = given.method or "exact"
    given.limits = given.limits or ("lower" if distribution == "hanson-koopmans" else "both")
    if any(getattr(given, flag) is not None for flag in (*_SUMMARY_FLAGS, "df")):
        interval, skipped = _from_summary(given), 0
    elif given.group is not None:
        _report_groups(given)
        return
    else:
        interval, skipped = _from_stream(given) if given.stream else _from_file(given)
    report(given, str(interval), {**asdict(interval), "skipped": skipped})
