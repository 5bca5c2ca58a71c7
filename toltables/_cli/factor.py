"""`toltables k`, `expectation` and `hanson-koopmans`: one factor each."""

from __future__ import annotations

import argparse

from .._base.arguments import EXACT_METHODS, MAX_HANSON_KOOPMANS_N, level, sample, whole_number
from .._base.basis_ranks import default_ranks
from .._base.rounding import factor_text, percent
from .._base.wording import confidence_phrase, method_phrase, sided
from .._factors.hanson_koopmans import hanson_koopmans_factor
from .._factors.normal import expectation_factor, explain
from . import options
from .output import limits_phrase, report, request_fields, sample_phrase


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "k", "the factor k for normal limits, mean +/- k*s", _factor)
    options.add(parser, "n", "coverage", "confidence", "sides", "method", "df", "json")
    parser = options.add_command(commands, "expectation", "the factor that covers on average", _expectation)
    options.add(parser, "n", "coverage", "sides", "df", "json")
    parser = options.add_command(commands, "hanson-koopmans", "the factor for a small non-normal sample", _hanson)
    options.add(parser, "n", "coverage", "confidence", "ranks", "json")


def _factor(given: argparse.Namespace) -> None:
    found = explain(given.n, **options.keywords(given, "coverage", "confidence", "sides", "method", "df"))
    text = (
        f"k = {factor_text(found.value, given.method in EXACT_METHODS)}\n"
        f"With {confidence_phrase(given.confidence, given.method)}, {limits_phrase(given.sides)} covers at least "
        f"{percent(given.coverage)} of a normal population "
        f"({sided(given.sides)}, {method_phrase(given.method)}, {sample_phrase(given)})."
    )
    details = {"df": sample(given.n, given.df)[1], "source": found.source, "error_bound": found.error_bound}
    report(given, text, {"k": found.value, **request_fields(given), **details})


def _expectation(given: argparse.Namespace) -> None:
    k = expectation_factor(given.n, **options.keywords(given, "coverage", "sides", "df"))
    text = (
        f"k = {factor_text(k, exact=True)}\n"
        f"On average, {limits_phrase(given.sides)} covers {percent(given.coverage)} of a normal population: "
        f"that is the chance for one more value ({sided(given.sides)}, exact method, {sample_phrase(given)})."
    )
    report(given, text, {"k": k, **request_fields(given)})


def _hanson(given: argparse.Namespace) -> None:
    n = whole_number(given.n, "n", 2, MAX_HANSON_KOOPMANS_N)
    ranks = given.ranks or default_ranks(n, level(given.coverage, "coverage"), level(given.confidence, "confidence"))
    k = hanson_koopmans_factor(n, coverage=given.coverage, confidence=given.confidence, ranks=ranks)
    i, j = ranks
    text = (
        f"k = {factor_text(k, exact=True)}\n"
        f"With {percent(given.confidence)} confidence, at least {percent(given.coverage)} of a log-concave "
        f"population lies above x({j}) - k*(x({j}) - x({i})) (one-sided, Hanson-Koopmans method, n = {n})."
    )
    report(given, text, {"k": k, **request_fields(given), "ranks": ranks})
