"""The keys for restraint, shrinkage and the slab's ages. Each function gives fields of one class."""

from __future__ import annotations

from typing import Any

from ..life import Life, Restraint
from .table import Table


def read_life(top: Table) -> dict[str, Any]:
    """Fields of Case."""
    return {
        "restraints": tuple(Restraint(table.points("line")) for table in top.tables("restraint")),
        "life": Life(top.table("life").quantities("ages", "time")) if "life" in top else None,
    }


def read_mix(concrete: Table) -> dict[str, Any]:
    """Fields of Concrete."""
    return {}


def read_friction(ground: Table) -> dict[str, Any]:
    """Fields of Ground."""
    return {
        "friction": ground.number("friction") if "friction" in ground else None,
        "slip": ground.optional("slip", "length", None),
    }


def read_tie(joint: Table) -> dict[str, Any]:
    """Fields of Joint."""
    return {"tie": joint.optional("tie", "joint stiffness", 0.0)}


def read_timing(load: Table) -> dict[str, Any]:
    """Fields of every Load."""
    return {}


def read_shrinkage(load: Table) -> dict[str, Any]:
    """Fields of ShrinkageLoad."""
    found: dict[str, Any] = {key: load.number(key) for key in ("strain", "top_minus_bottom") if key in load}
    return found | {"model": load.text("model") if "model" in load else None}
