"""[[joint]]: where joints run, and what they carry."""

from __future__ import annotations

from typing import Any

from ..case import Dowels, Joint, Slab
from .life import read_tie
from .table import Table


def read_joints(top: Table, slab: Slab) -> tuple[Joint, ...]:
    return tuple(Joint(table.points("line"), **_behaviour(table)) for table in top.tables("joint"))


def _behaviour(table: Table) -> dict[str, Any]:
    """How the joint carries load. That it is given in exactly one way is for the review to say."""
    return {
        "stiffness": table.optional("stiffness", "joint stiffness", None),
        "lte": table.optional("lte", "ratio", None),
        "load_transfer": table.optional("load_transfer", "ratio", None),
        "dowels": _dowels(table.table("dowels")) if "dowels" in table else None,
        "type": table.choice("type", ("free", "sawn", "dowelled")) if "type" in table else None,
        "rotational_stiffness": table.optional("rotational_stiffness", "rotational stiffness", 0.0),
        **read_tie(table),
    }


def _dowels(table: Table) -> Dowels:
    return Dowels(
        table.quantity("diameter", "length"),
        table.quantity("spacing", "length"),
        table.quantity("opening", "length"),
        table.quantity("E", "stress", "200 GPa"),
        table.quantity("support_modulus", "ground modulus", "407 N/mm3"),
        table.quantity("fyk", "stress", "500 MPa"),
    )
