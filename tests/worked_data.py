"""The published data sets of further/worked_data.csv."""

import csv

from published import published_path


def worked_data(name):
    """The values of a set, and their batches."""
    with published_path("further/worked_data.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["set"] == name]
    assert rows
    return [float(row["x"]) for row in rows], [row["batch"] for row in rows]
