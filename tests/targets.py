"""Runs what `toltables export` writes on the real thing: Node, gcc and LibreOffice."""

import json
import os
import subprocess
from functools import partial
from pathlib import Path
from xml.sax.saxutils import escape

STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-Wconversion", "-Wshadow", "-Wdouble-promotion"]
_C_PROGRAM = r"""
#include <stdio.h>
#include "toltables.h"
int main(void) {
    int table;
    unsigned long n;
    double coverage, confidence, k;
    while (scanf("%d %lu %lf %lf", &table, &n, &coverage, &confidence) == 4) {
        toltables_status status;
        k = -1;
        status = toltables_k_factor(table, n, coverage, confidence, &k);
        printf("%d %.17g\n", (int)status, k);
    }
    return 0;
}
"""
# Works the open workbook as a user would, so that its protection holds. A line is an action, a range and a text.
_BASIC = """
Sub Main
    Dim options(0) As New com.sun.star.beans.PropertyValue
    options(0).Name = "Hidden" : options(0).Value = True
    book = StarDesktop.loadComponentFromURL(Environ("BOOK"), "_blank", 0, options())
    book.calculateAll()
    Open Environ("BOOK") & ".in" For Input As #1
    Open Environ("BOOK") & ".out" For Output As #2
    Do Until EOF(1)
        Line Input #1, entry
        parts = Split(entry, "|")
        cells = book.Sheets.getByName(parts(1)).getCellRangeByName(parts(2))
        book.enableAutomaticCalculation(parts(0) = "read") ' once for a step, not for each edit
        Select Case parts(0)
        Case "clear" : cells.clearContents(31)
        Case "text" : cells.String = parts(3) : cells.NumberFormat = 0
        Case "type" : cells.FormulaLocal = parts(3)
        Case "read"
            For Each row In cells.DataArray
                For Each value In row
                    kind = TypeName(value)
                    If kind = "Double" Then
                        If Abs(value) < 0.1 Then kind = "Small" : value = value * 1E+100 ' Basic prints few decimals
                    End If
                    Print #2, kind & "|" & value
                Next
            Next
            Print #2, "end"
        End Select
    Loop
    Close
    book.close(True)
End Sub
"""


def in_node(node, module, calls):
    """The value of each expression on the module's exports, or else the name and message of what it throws."""
    script = f"""
        import {{ kFactor, wilksSampleSize }} from {json.dumps(module.as_uri())};
        const attempt = (call) => {{ try {{ return call(); }} catch (error) {{ return String(error); }} }};
        console.log(JSON.stringify([{",".join(f"() => {call}" for call in calls)}].map(attempt)));
    """
    done = subprocess.run([node, "--input-type=module"], input=script, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout)


def in_c(gcc, folder, requests, *flags):
    """The status and k of each (table, n, coverage, confidence), from the `toltables.h` in a folder."""
    (folder / "main.c").write_text(_C_PROGRAM)
    subprocess.run([gcc, "-std=c99", *STRICT, *flags, "main.c", "-o", "main", "-lm"], cwd=folder, check=True)
    lines = "".join(" ".join(map(str, request)) + "\n" for request in requests)
    output = subprocess.run([folder / "main"], input=lines, capture_output=True, text=True, check=True).stdout
    return [(int(status), float(k)) for status, k in map(str.split, output.splitlines())]


class Text(str):
    """Goes into a cell as text, whatever it looks like. Any other value is typed, and None clears."""


def _actions(edit, wanted):
    for place, value in edit.items():
        action = "clear" if value is None else "text" if isinstance(value, Text) else "type"
        yield f"{action}|{place.replace('!', '|')}|{value}\n"
    yield f"read|{wanted.replace('!', '|')}|\n"


def in_libreoffice(soffice, path, steps):
    """For each ({"Sheet!A1": value}, "Sheet!A1:B2"), makes the edits and reads the range. An error reads as None."""
    profile = path.with_name("profile")
    command = [soffice, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    environment = {**os.environ, "BOOK": path.as_uri(), "LC_ALL": "C.UTF-8"}
    run = partial(subprocess.run, env=environment, check=True, capture_output=True, timeout=900)
    if not profile.exists():
        run([*command, "--terminate_after_init"])
    (profile / "user/basic/Standard/Module1.xba").write_text(
        '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" '
        f'script:language="StarBasic">{escape(_BASIC)}</script:module>'
    )
    Path(f"{path}.in").write_text("".join(line for step in steps for line in _actions(*step)), encoding="utf-8")
    run([*command, "macro:///Standard.Module1.Main"])
    *answers, _ = Path(f"{path}.out").read_text(encoding="utf-8").split("end\n")
    assert len(answers) == len(steps)
    readers = {"Double": float, "Small": lambda text: float(text) / 1e100, "String": str, "Empty": lambda _: None}
    return [[readers[kind](text) for kind, text in (line.split("|") for line in each.splitlines())] for each in answers]
