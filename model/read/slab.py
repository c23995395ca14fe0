"""[slab]: the plan from a size, an outline, a drawing or a mesh."""

from __future__ import annotations

from ..case import Slab, SlabZone
from ..plan import Points
from .shapes import read_outline, ring
from .table import NOWHERE, Table


def read_slab(table: Table) -> Slab:
    thickness = table.quantity("thickness", "length")
    outline: Points = (NOWHERE,) * 3
    given = table.one_of("size", "outline")
    if given == "size":
        x, y = table.point("size")
        outline = Slab.rectangle(x, y, thickness).outline
    elif given == "outline":
        outline = ring(table.points("outline"))
    openings = tuple(read_outline(opening) for opening in table.tables("opening"))
    zones = tuple(SlabZone(read_outline(z), z.quantity("thickness", "length")) for z in table.tables("zone"))
    return Slab(thickness, outline, openings, zones)
