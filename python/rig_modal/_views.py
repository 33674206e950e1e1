"""A result as text and as a notebook's HTML."""
from __future__ import annotations

import math
from collections.abc import Mapping
from html import escape
from typing import Any

HEADINGS = ["Mode", "Frequency (Hz)", "Damping (%)"]


def text(result: Mapping[str, Any]) -> str:
    if not result["modes"]:
        return "No modes were found."
    rows = [HEADINGS, *_rows(result)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("   ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in rows)


def html(result: Mapping[str, Any], report: str) -> str:
    """The report draws the plots, in a frame that cannot reach the notebook. The table needs no scripts."""
    head = "".join(f"<th>{heading}</th>" for heading in HEADINGS)
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in _rows(result))
    return (f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
            f'<iframe title="Rig report" sandbox="allow-scripts" style="width: 100%; height: 60rem; border: 0" '
            f'srcdoc="{escape(report)}"></iframe>')


def _rows(result: Mapping[str, Any]) -> list[list[str]]:
    return [
        [str(index + 1), _with_error(mode["frequencyHz"], mode["frequencyStdHz"]),
         _with_error(100 * mode["dampingRatio"], 100 * mode["dampingStd"])]
        for index, mode in enumerate(result["modes"])]


def _with_error(value: float, std: float) -> str:
    """Both end at the error bar's second digit, as in the program's own tables."""
    if not 0 < std < math.inf:
        return f"{value:.6g}"
    places = max(0, 1 - math.floor(math.log10(std)))
    return f"{value:.{places}f} ± {std:.{places}f}"
