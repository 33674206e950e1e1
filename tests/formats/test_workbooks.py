"""Workbooks, as openpyxl and xlwt write them."""
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import pytest
import xlwt

from program import ACCELERATION, FORCE, RATE_HZ, TIME, assert_holds, inspect, refusal

SIGNALS = {"Force": FORCE, "Tip": ACCELERATION}
HEADING = ["Time (s)", "Force (N)", "Tip"]
ROWS = np.c_[TIME, FORCE, ACCELERATION].tolist()
START = datetime(2027, 1, 14, 9, 30)
SHEETS: dict[str, list[list[Any]]] = {
    "titled": [[], [None, "Sample rate", RATE_HZ, "Hz"], [], [None, "Force", "Tip"], [None, "N", "g"],
               *([None, force, tip] for _, force, tip in ROWS)],
    "dates": [HEADING, *([START + timedelta(seconds=time), force, tip] for time, force, tip in ROWS)],
    "text with commas": [HEADING, *([time, str(force).replace(".", ","), tip] for time, force, tip in ROWS)],
    "pasted CSV": [[",".join(map(str, row))] for row in [HEADING, *ROWS]],
}


def workbook(path: Path, **sheets: list[list[Any]]) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("layout", SHEETS)
def test_a_sheet_is_read_as_a_table(tmp_path: Path, layout: str) -> None:
    assert_holds(inspect(workbook(tmp_path / "a", data=SHEETS[layout])), SIGNALS)


def test_the_first_long_sheet_is_read_unless_another_is_named(tmp_path: Path) -> None:
    spoilt = [HEADING, *ROWS[:100], [0.2, "overload", 0], *ROWS[101:]]
    path = workbook(tmp_path / "a", cover=[["Gain", 3]], first=[HEADING, *ROWS], second=spoilt)
    document = inspect(path)
    assert_holds(document, SIGNALS)
    assert "also in 'second'" in document["warnings"][0]
    assert "'overload', which is not a number, at row 102" in inspect(path, "--sheet", "3")["warnings"][0]
    assert "The sheets are 'cover', 'first', 'second'" in refusal(path, "--sheet", "third")


def test_the_older_format(tmp_path: Path) -> None:
    book = xlwt.Workbook()
    sheet = book.add_sheet("Daten")
    for row, cells in enumerate([HEADING, *ROWS]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "a")
    assert_holds(inspect(tmp_path / "a"), SIGNALS)


def test_an_analysers_header_marks_a_frequency_response(tmp_path: Path) -> None:
    book = openpyxl.Workbook()
    for row in ["X-Axis unit:", "Hz"], ["Data Type:", "Complex"], *zip(range(1, 601), FORCE, ACCELERATION):
        book.worksheets[0].append(row)
    book.save(tmp_path / "a.xlsx")
    assert [response["lines"] for response in inspect(tmp_path / "a.xlsx")["responses"]] == [600]
