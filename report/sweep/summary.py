"""A sweep in the terminal."""

from __future__ import annotations

from ...design.sweep import Row, Sweep
from ...design.sweep.results import gathered
from ..tables import error_text, fixed
from ..terminal import Terminal
from ..text import counted
from ..units import Display
from . import columns
from .columns import Column

MOST_ROWS = 200
_MOST_NOTES = 30
_SHORT = {
    "stress_bottom": "Bottom",
    "stress_top": "Top",
    "w_max": "w max",
    "w_min": "w min",
    "ground_pressure": "Ground",
    "error": "Error",
}


def print_sweep(sweep: Sweep) -> None:
    terminal, display = Terminal(), Display.of(sweep.case)
    if sweep.case.title:
        terminal.line(sweep.case.title, "bold")
    terminal.line(headline(sweep))
    terminal.line()
    inputs, shown = columns.inputs(sweep), _columns(sweep)
    rows = sweep.rows[:MOST_ROWS]
    noted = any(_note(row) for row in rows)
    header = ["Row", *(one.title for one in inputs), *(_heading(column, display) for column in shown)]
    cells = [
        [str(number), *(one.cell(row.inputs[one.key]) for one in inputs)]
        + [_cell(column, row, display) for column in shown]
        + [_note(row)] * noted
        for number, row in enumerate(rows, 1)
    ]
    styles = ["" if row.status == "done" and row.values.get("passed", True) else "red" for row in rows]
    terminal.table(header + ["Note"] * noted, cells, styles)
    if any(column.title == _SHORT["stress_top"] for column in shown):
        terminal.line(
            "Bottom and Top: tension on that face. Each figure is the worst of any combination.", "dim"
        )
    if len(sweep.rows) > len(rows):
        terminal.line(f"The first {len(rows)} rows; --out and --json give them all.", "dim")
    _notes(terminal, "No result", gathered([row.reason] for row in sweep.rows))
    _notes(terminal, "Not checked", gathered(row.not_checked for row in sweep.rows))


def headline(sweep: Sweep) -> str:
    parts = [counted(len(sweep.rows), "variation")]
    if sweep.task == "check":
        parts.append(f"{sum(bool(row.values.get('passed')) for row in sweep.rows):,} passing")
    if failed := sum(row.status != "done" for row in sweep.rows):
        parts.append(f"{failed:,} with no result")
    if sweep.reused:
        parts.append(f"{sweep.reused:,} kept from an earlier run")
    return ", ".join(parts)


def _columns(sweep: Sweep) -> list[Column]:
    if sweep.task == "run":
        keys = [*_SHORT]
        keys.insert(-1, "contact_fraction")
    else:
        keys = ["thickness", "re3", "dosage", "passed", "utilisation"]
        keys += ["outcome", "load_factor", "first_yield", "error"] * (sweep.task == "collapse")
    found = [
        Column(_SHORT.get(key, column.title), column.dimension, column.of)
        for key, column in zip(keys, map(columns.value, keys), strict=True)
    ]
    found += [columns.governing(key, "Governed by") for key in ("utilisation", "load_factor")]
    return columns.filled(found, sweep)


def _heading(column: Column, display: Display) -> str:
    plain = column.dimension is None or column.title == _SHORT["error"]
    return column.title if plain else display.heading(column.title, column.dimension or "")


def _cell(column: Column, row: Row, display: Display) -> str:
    if (value := column.of(row)) is None:
        return "–"
    if column.title == _SHORT["error"]:
        return error_text(value)
    return value if column.dimension is None else fixed(value, column.dimension, display)


def _note(row: Row) -> str:
    if row.status != "done":
        return row.status
    return counted(len(row.warnings), "warning") if row.warnings else ""


def _notes(terminal: Terminal, title: str, notes: list[str]) -> None:
    if notes:
        terminal.heading(title)
    for note in notes[:_MOST_NOTES]:
        terminal.line(note)
    if len(notes) > _MOST_NOTES:
        terminal.line(f"and {len(notes) - _MOST_NOTES:,} more; --out and --json give them all.", "dim")
