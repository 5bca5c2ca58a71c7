"""Reads printed tables back as a person would, from their heads alone, and says what the Parquet calls for."""

import math
import re
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from html.parser import HTMLParser

from toltables_generate.catalogue import TABLES
from toltables_generate.store import Store

AXES = {"γ": "confidence", "P": "coverage", "n": "n", "m": "m", "ν": "df", "1/N′": "leverage", "r": "order"}


def _key(name, place, column):
    return name, column, *(float(place[axis]) for axis in TABLES[name].axes)


def expected_cells():
    """The text of every possible cell, rounded here by `decimal` and not by the code under test."""
    cells = {}
    for name, table in TABLES.items():
        unit, way = (
            (Decimal("0.001"), ROUND_HALF_UP) if name == "wald-wolfowitz" else (Decimal("0.0001"), ROUND_CEILING)
        )
        for row in Store().read(name):
            for column in table.layout.values:
                text = str(Decimal(row[column]).quantize(unit, way) if column == "k_digits" else row[column])
                if text != "0":
                    cells[_key(name, row, column)] = text
    return cells


def _enter(cells, text, down, stub, columns, values):
    """Enter one printed row, given the text about its table and the levels over each column."""
    name = re.search(r"([\w-]+) digest", text)[1]
    place = {"sides": 1 if "One-sided" in text else 2, AXES[down]: math.inf if stub == "∞" else stub}
    assert len(columns) == len(values), (name, stub, values)
    for (levels, column), value in zip(columns, values):
        key = _key(name, {**place, **levels}, column or TABLES[name].layout.values[0])
        assert key not in cells
        if value != "—":
            cells[key] = value


def _levels(text):
    return {AXES[symbol]: value for symbol, value in re.findall(r"(γ|P|m|1/N′)\s*=\s*([\d.]*\d)", text)}


def _value_column(head):
    return {"j": "j", "k": "k_digits"}.get(head)


class HtmlTables(HTMLParser):
    """Each <table> that has an id: all its text, and its rows of (tag, attributes, text)."""

    def __init__(self, source):
        super().__init__()
        self.tables, self.text, self._table, self._cell = [], "", None, None
        self._parts = []
        self.feed(source)
        self.text = "".join(self._parts)

    def handle_starttag(self, tag, attributes):
        if tag == "table" and "id" in dict(attributes):
            self.tables.append(table := {"text": [], "rows": []})
            self._table = table
        elif self._table and tag == "tr":
            self._table["rows"].append([])
        elif self._table and tag in ("th", "td"):
            self._cell = [dict(attributes), ""]
            self._table["rows"][-1].append(self._cell)

    def handle_endtag(self, tag):
        self._cell = None if tag in ("th", "td") else self._cell
        self._table = None if tag == "table" else self._table

    def handle_data(self, data):
        self._parts.append(data)
        if self._table:
            self._table["text"].append(data)
        if self._cell:
            self._cell[1] += data


def html_cells(source):
    cells = {}
    for table in HtmlTables(source).tables:
        _, spans, leaves, *body, _ = table["rows"]
        text = "".join(table["text"][:60] + table["text"][-20:])
        over = [_levels(head) for attributes, head in spans[1:] for _ in range(int(attributes["colspan"]))]
        columns = [({**levels, **_levels(head)}, _value_column(head)) for levels, (_, head) in zip(over, leaves)]
        for (attributes, stub), *row in body:
            assert attributes["scope"] == "row"
            _enter(cells, text, spans[0][1][0], stub, columns, [value for _, value in row])
    return cells


def pdf_cells(text):
    """Every block of a table must stand alone on its page, from its head to its digest."""
    cells = {}
    for page in text.split("\f"):
        for block in re.findall(r"(?:One|Two)-sided, [^\n]* by .*?[\w-]+\s+digest\s+\w{12}", page, re.DOTALL):
            lines, about = ([line.strip() for line in block.splitlines() if line.strip()], " ".join(block.split()))
            at = next(index for index, line in enumerate(lines) if re.match(r"[nνr]\s*(\\|j)", line))
            spans = "\n".join(lines[1:at])
            rows = [line.split() for line in lines[at + 1 :] if re.fullmatch(r"[\d.∞—\s]+", line)]
            if "\\" in lines[at]:
                down, across, leaves = re.fullmatch(r"(.)\s*\\\s*(P|m|1/N\s*′?)\s+(.*)", lines[at]).groups()
                over = [_levels(head) for head in re.split(r"(?=γ)", spans)[1:]]
                heads, axis = leaves.split(), AXES.get(across, "leverage")
                columns = [
                    ({**over[index * len(over) // len(heads)], axis: head}, None) for index, head in enumerate(heads)
                ]
                for stub, *values in rows:
                    _enter(cells, about, down, stub, columns, values)
            else:  # panels side by side, each of n and then j and k for one or two coverages
                levels, panels = zip(*(re.findall(rf"{symbol} = ([\d.]+)", spans) for symbol in "γP")), []
                for panel in lines[at].split("n")[1:]:
                    over = [dict(zip(("confidence", "coverage"), next(levels))) for _ in range(panel.count("j"))]
                    panels.append([(each, column) for each in over for column in ("j", "k_digits")])
                for row in rows:
                    for columns in panels:
                        if row:
                            _enter(cells, about, "n", row[0], columns, row[1 : 1 + len(columns)])
                            row = row[1 + len(columns) :]
    return cells
