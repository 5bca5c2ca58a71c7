"""Text as HTML, LaTeX or Markdown. A `str` is only ever text; `Prose` is ours, and may hold $mathematics$."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from latex2mathml.converter import convert
from markupsafe import Markup, escape

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "  # noqa: SIM905
        "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
    )
)
_MATH_SIGNS = {**_GREEK, "∞": "infty", "≤": "le", "≥": "ge", "≠": "ne", "≈": "approx", "√": "surd", "′": "prime"}
_LATEX_TEXT = str.maketrans(
    {
        **{character: "\\" + character for character in "#$%&_{}"},
        **{sign: rf"\ensuremath{{\{name}}}" for sign, name in _MATH_SIGNS.items()},
        # Braces keep these from joining into ligatures, or from being read as an optional argument.
        **{character: "{" + character + "}" for character in "[]*"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        "−": r"\ensuremath{-}",
    }
)


@dataclass(frozen=True)
class Prose:
    source: str

    def parts(self, decimal_comma: bool) -> list[str]:
        """Text and mathematics by turns, starting with text."""
        source = re.sub(r"(?<=\d)\.(?=\d)", ",", self.source) if decimal_comma else self.source
        parts = source.split("$")
        parts[::2] = [part.replace("'", "’") for part in parts[::2]]
        return parts


def latex_text(text: str) -> str:
    escaped = unicodedata.normalize("NFC", text).translate(_LATEX_TEXT)
    return re.sub(r"([-,])(?=\1)", r"\1\\kern0pt", escaped)


def pdf_string(text: str) -> str:
    """Text for a bookmark or the document's title, as UTF-16 in octal, which hyperref passes on untouched."""
    units = text.encode("utf-16-be")
    return "".join(
        chr(low) if high == 0 and chr(low).isascii() and chr(low).isalnum() else rf"\9{high:03o}\{low:03o}"
        for high, low in zip(units[::2], units[1::2])
    )


def as_latex(prose: Prose, decimal_comma: bool) -> str:
    return "".join(
        "$" + re.sub(r"(?<=\d),(?=\d)", "{,}", part) + "$" if index % 2 else latex_text(part)
        for index, part in enumerate(prose.parts(decimal_comma))
    )


def _plain_math(source: str) -> str:
    for sign, name in _MATH_SIGNS.items():
        source = re.sub(rf"\\{name}\b", sign, source)
    source = re.sub(r"\\(?:mathrm|text)|[{}]", "", source)
    return source.replace("=", " = ").replace("'", "′")


def as_text(prose: Prose, decimal_comma: bool = False) -> str:
    """For labels, whose mathematics is single symbols."""
    return "".join(_plain_math(part) if index % 2 else part for index, part in enumerate(prose.parts(decimal_comma)))


# Where the converter's markup draws badly in browsers: a lost bar, a prime raised twice, a loose slash.
_MATHML_MENDS = (
    (r"<mover><mrow><mi>x</mi></mrow><mo[^>]*>&#x000AF;</mo></mover>", '<mi class="mean">x\u0304</mi>'),
    (r"<msup><mi>N</mi><mi>&#x02032;</mi></msup>", '<mrow><mi>N</mi><mo lspace="0.1em" rspace="0">′</mo></mrow>'),
    (r"<mo>&#x0002F;", '<mo lspace="0" rspace="0">/'),
    (r"<mi>&#x000B1;</mi>", "<mo>±</mo>"),
    (r"<mi>(&#x00045;|&#x003A6;)</mi>", r'<mi mathvariant="normal">\1</mi>'),
    (r' xmlns="[^"]*"| display="inline"', ""),
)


@lru_cache(maxsize=1024)
def mathml(source: str, display: str = "inline") -> Markup:
    if re.fullmatch("[A-Za-z]", source):
        return Markup("<var>{}</var>").format(source)
    markup = convert(re.sub(r"(?<=\d),(?=\d)", ".", source), display=display)
    if re.search(r"\d,\d", source):
        markup = re.sub(r"(?<=\d)\.(?=\d+</mn>)", ",", markup)
    for pattern, mended in _MATHML_MENDS:
        markup = re.sub(pattern, mended, markup)
    return Markup(markup)


def as_html(prose: Prose, decimal_comma: bool) -> Markup:
    parts = prose.parts(decimal_comma)
    return Markup("").join(mathml(part) if index % 2 else escape(part) for index, part in enumerate(parts))


def markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>&|#~$!])", r"\\\1", text)
