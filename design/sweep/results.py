"""What a sweep returns, in m, N and Pa."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ...model.case import Case
from .values import in_si

Status = Literal["done", "bad input", "no solution", "crashed"]


@dataclass(frozen=True)
class Row:
    """One variation. `inputs` has the varied keys as a case file would hold them.

    `values` has the figures that sum it up, each the worst over the combinations, and `governing` says what
    gave them. `combinations` has each one's peaks and probes. `checks` has the largest utilisation of each
    kind of check. All four are empty unless `status` is "done"; `reason` then says why.
    """

    inputs: Mapping[str, Any]
    status: Status
    reason: str = ""
    warnings: tuple[str, ...] = ()
    values: Mapping[str, Any] = field(default_factory=dict)
    governing: Mapping[str, str] = field(default_factory=dict)
    checks: Mapping[str, float | None] = field(default_factory=dict)
    not_checked: tuple[str, ...] = ()
    combinations: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, inputs: Mapping[str, Any], data: Mapping[str, Any]) -> Row:
        """From the JSON data that a worker sends."""
        items: dict[str, Any] = {key: tuple(v) if isinstance(v, list) else v for key, v in data.items()}
        return cls(inputs, **items)


@dataclass(frozen=True, eq=False)
class Sweep:
    """A row for every combination of the values in `axes`; the last axis changes fastest.

    `case` is one of the variations. `reused` counts the rows that came from an earlier run.
    """

    case: Case = field(repr=False)
    task: str
    axes: Mapping[str, tuple[Any, ...]]
    rows: tuple[Row, ...] = field(repr=False)
    reused: int = 0
    own_warnings: tuple[str, ...] = field(default=(), repr=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the sweep, then each warning of a row once, with the numbers of the rows that have it."""
        found = list(self.own_warnings)
        if failed := [n for n, row in enumerate(self.rows, 1) if row.status != "done"]:
            found.append(f"no result in {_rows_text(failed)}, of {len(self.rows):,}")
        found += [f"{key} makes no difference to these results" for key in self.axes if self._is_idle(key)]
        return (*found, *gathered(row.warnings for row in self.rows))

    def to_json(self) -> dict[str, Any]:
        rows = [
            vars(row) | {"inputs": {key: in_si(v) for key, v in row.inputs.items()}, "given": row.inputs}
            for row in self.rows
        ]
        return {"task": self.task, "reused": self.reused, "warnings": self.warnings, "rows": rows}

    def _is_idle(self, key: str) -> bool:
        """Whether rows that differ only in `key` always have the same results."""
        groups: dict[str, list[Any]] = {}
        for row in self.rows:
            others = repr([value for other, value in row.inputs.items() if other != key])
            groups.setdefault(others, []).append((row.values, row.checks, row.combinations))
        some_done = any(row.status == "done" for row in self.rows)
        same = all(found == group[0] for group in groups.values() for found in group)
        return len(self.axes[key]) > 1 and some_done and same


def gathered(by_row: Iterable[Iterable[str]]) -> list[str]:
    """Each of the rows' texts once, after the numbers of the rows that have it."""
    numbers: dict[str, list[int]] = {}
    for number, texts in enumerate(by_row, 1):
        for text in filter(None, texts):
            numbers.setdefault(text, []).append(number)
    return [f"{_rows_text(rows)}: {text}" for text, rows in numbers.items()]


def _rows_text(numbers: list[int]) -> str:
    """ "row 2", "rows 1-4, 7"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    shown = [str(a) if a == b else f"{a}-{b}" for a, b in runs[:12]] + ["..."] * (len(runs) > 12)
    return f"row{'s' * (len(numbers) > 1)} {', '.join(shown)}"
