"""From lines to cells, where spaces part them and may also stand inside them."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence

from .cells import could_be_value, decimals, folded, is_counter, is_number, is_value
from .words import is_comment, is_rule, is_unit

Span = tuple[int, int]
_TOKEN = re.compile(r'"[^"]*"(?!\S)|[<>≤≥] [\d.,]+|[^ \t\r\n]+')
_NAME = re.compile(r'"[^"]*"(?!\S)|\S+(?: [(\[][^\s(\[]{1,20}[)\]])?')
_PHRASE = re.compile(r"\S+(?: \S+)*")


def _texts(pattern: re.Pattern[str], line: str) -> list[str]:
    return [text.strip('"') for text in pattern.findall(line)]


def _spans(pattern: re.Pattern[str], line: str) -> list[Span]:
    return [match.span() for match in pattern.finditer(line.expandtabs())]


def _merged(spans: Sequence[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            start, end = merged[-1][0], max(end, merged.pop()[1])
        merged.append((start, end))
    return merged


def _holds_value(tokens: Sequence[str]) -> bool:
    return any(map(is_value, tokens))


class Aligned:
    """Learns from the first lines where the columns stand. A line that does not fit them is left as one cell."""

    def __init__(self, lines: Sequence[str], header: int | None, names: Sequence[str]) -> None:
        rows = [_texts(_TOKEN, line) for line in lines]
        numeric = [at for at in range(header or 0, len(rows)) if _holds_value(rows[at]) and not is_comment(lines[at])]
        counts = Counter(len(rows[at]) for at in reversed(numeric))
        self._count = max(counts, key=counts.__getitem__, default=1)
        usual = [at for at in numeric if len(rows[at]) == self._count] or [0]
        self._header = lines[header - 1] if header else ""
        if header is None:
            above = [line for line in lines[: usual[len(usual) // 2]] if line.strip() and not is_rule([line])]
            self._header = self._find_header(above, names)
        start = lines.index(self._header) + 1 if self._header else 0
        body = [lines[at] for at in usual if start <= at < len(lines)]
        self._columns: list[Span] = []
        self._find_columns(body)
        self._by_place = False
        self._names = self._find_names(body) if self._header else []
        # Equal counts prove nothing where some cells are empty and others hold spaces.
        self._by_place |= len(self._columns) != self._count or usual[-1] - usual[0] >= len(usual)

    @staticmethod
    def _find_header(lines: Sequence[str], names: Sequence[str]) -> str:
        def is_wordy(line: str) -> bool:
            tokens = line.split()
            return 2 * sum(map(is_unit, tokens)) <= len(tokens) and 2 * sum(map(could_be_value, tokens)) < len(tokens)

        named = [line for line in lines if names and all(folded(name) in folded(line) for name in names)]
        plain = [line for line in lines if is_wordy(line) and not _holds_value(line.split()[-1:])]
        return next(reversed([line for line in named if not _holds_value(line.split())] or named or plain), "")

    def _find_columns(self, body: Sequence[str]) -> None:
        """The stretches that the rows fill, if gutters run between them."""
        self._columns = _merged([span for line in body for span in _spans(_TOKEN, line)])
        for cell in (cell for line in body for cell in self._placed(line) if " " in cell):
            numbers = [token for token in _TOKEN.findall(cell) if is_number(token)]
            if len(numbers) > 1 or any(map(decimals, numbers)):
                self._columns = []
                return

    def _find_names(self, body: Sequence[str]) -> list[str]:
        bare = re.sub(r"^\s*[#%/!;]+", lambda match: " " * len(match[0]), self._header)
        columns = list(zip(*(_texts(_TOKEN, line) for line in body)))
        units = [index > 0 and all(map(is_unit, cells)) for index, cells in enumerate(columns)]
        ways = [_texts(pattern, line) for pattern in (_PHRASE, _NAME) for line in (bare, self._header)]
        # By order, unless two spaces show a name of several words, which then cannot be two names.
        padded = self._columns and "  " in "".join(body)
        for names in ways[: 2 if padded and len(ways[0]) > 1 else 4]:
            if len(names) == self._count and len(self._columns) in (0, self._count):
                return names
        if padded and (names := self._names_by_place(bare, body)):
            return names
        for names in ways:
            if len(names) == self._count - sum(units) and (any(units) or not padded):
                rest = iter(names)
                return ["" if unit else next(rest) for unit in units]
        return ways[0] if len(ways[2]) == self._count else ways[2]

    def _names_by_place(self, header: str, body: Sequence[str]) -> list[str]:
        """Each name over its column, or none if they do not line up."""
        filled = self._columns
        empty = [span for span in _spans(_PHRASE, header) if not self._under(span)]
        self._columns = _merged([*filled, *empty])
        names, columns = self._placed(header), list[Span]()
        rows = [self._placed(line) for line in body]
        if len(names) == len(self._columns) and all(len(self._under(span)) < 2 for span in _spans(_TOKEN, header)):
            joined: list[str] = []
            for name, (start, end), cells in zip(names, self._columns, zip(*rows)):
                # A stretch with no name is the rest of its neighbour, as in "Lot 3" or "9.8 mm", or row names.
                if columns and start - columns[-1][1] == 1 and not (name and joined[-1]):
                    start, name = columns.pop()[0], joined.pop() or name
                alone = not columns and not name and is_counter(list(cells))
                columns.append((start, end))
                joined.append(" " if alone else name)
            if all(joined[1:]):
                self._columns, self._by_place = columns, True
                return joined
        self._columns = filled
        return []

    def _under(self, span: Span) -> range:
        """The columns that a stretch of a line overlaps."""
        first = bisect_right(self._columns, (span[0], 1 << 30)) - 1
        first += first < 0 or self._columns[first][1] <= span[0]
        return range(first, bisect_right(self._columns, (span[1], 0)))

    def _placed(self, line: str) -> list[str]:
        line = line.expandtabs()
        cells: list[list[str]] = [[] for _ in self._columns]
        for phrase in _PHRASE.finditer(line):
            tokens = list(_TOKEN.finditer(line, *phrase.span()))
            places = [self._under(token.span()) for token in tokens]
            index = next((place[0] for place in places if place), None)
            if index is None:
                return [line.strip()]
            for token, place in zip(tokens, places):
                index = place[0] if place else index  # a word in a gutter stays with its phrase
                cells[index].append(token[0].strip('"'))
        return [" ".join(cell) for cell in cells]

    def cells(self, line: str) -> list[str]:
        if line == self._header:
            return self._names
        tokens = line.split() if line.isascii() and not ('"' in line or "<" in line or ">" in line) else None
        tokens = _texts(_TOKEN, line) if tokens is None else tokens
        fits = len(tokens) == self._count
        if fits and not (self._by_place and self._columns):
            return tokens
        if not self._columns or not tokens or is_comment(line) or not (fits or "  " in line):
            return [line.strip()]
        placed = self._placed(line)
        return tokens if len(placed) == 1 and fits and len(self._columns) == self._count else placed
