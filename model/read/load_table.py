"""Point loads from a CSV file."""

from __future__ import annotations

from typing import Any

from ..groups import LoadTable
from ..loads import PointLoad
from .table import Table


def read_load_table(table: Table, common: dict[str, Any]) -> list[LoadTable]:
    path = table.file("file")
    assert path is not None
    rows = [[float(cell) for cell in line.split(",")] for line in path.read_text().splitlines()[1:]]
    points = (
        PointLoad(at=(x, y), force=1e3 * p, plate=(a / 1e3, b / 1e3), **common) for x, y, p, a, b in rows
    )
    return [LoadTable(rows=tuple(points), file=path.name, **common)]
