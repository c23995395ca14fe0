"""The tables that design checks read: [fibres], [fabric], [design] and [yield]."""

from __future__ import annotations

from typing import Any

from ..criteria import Design, Fabric, Fibres, Yield
from .table import Table


def read_criteria(top: Table) -> dict[str, Any]:
    """The fields of Case that these tables fill."""
    return {
        "fibres": _fibres(top.table("fibres")) if "fibres" in top else None,
        "fabric": _fabric(top.table("fabric")) if "fabric" in top else None,
        "design": _design(top.table("design")) if "design" in top else None,
        "yield_moments": _yield(top.table("yield")) if "yield" in top else None,
    }


def _fibres(table: Table) -> Fibres:
    residual: Any = table.quantities("residual", "stress", 4) if "residual" in table else None
    return Fibres(
        table.optional("re3", "ratio", None),
        residual,
        table.optional("dosage", "density", None),
        table.optional("length", "length", None),
        table.optional("diameter", "length", None),
    )


def _fabric(table: Table) -> Fabric:
    return Fabric(
        table.quantity("area", "area per width"),
        table.quantity("depth", "length"),
        table.quantity("fyk", "stress", "500 MPa"),
    )


def _design(table: Table) -> Design:
    return Design(table.choice("method", ("tr34-4", "tr34-3", "losberg", "elastic")))


def _yield(table: Table) -> Yield:
    return Yield(*(table.optional(key, "moment per length", None) for key in ("sagging", "hogging")))
