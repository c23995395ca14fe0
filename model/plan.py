"""Plan geometry shared by the readers, the mesher and the checks."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from .units import unit_size

if TYPE_CHECKING:
    import shapely

    from .case import Case, Slab

Point = tuple[float, float]
Points = tuple[Point, ...]

SNAP = 0.003
"""Lines and points closer than this, in metres, are taken to meet."""


def placed(point: Point, at: Point, heading: float) -> Point:
    """`point` turned anticlockwise by `heading` about the origin, then moved by `at`."""
    c, s = math.cos(heading), math.sin(heading)
    return at[0] + c * point[0] - s * point[1], at[1] + s * point[0] + c * point[1]


def circle(centre: Point, radius: float, sides: int = 64) -> Points:
    """The regular polygon with the circle's area and centre, its flats facing the axes."""
    step = 2 * math.pi / sides
    reach = radius * math.sqrt(step / math.sin(step))
    return tuple(placed((reach, 0.0), centre, (i + 0.5) * step) for i in range(sides))


def slab_shape(slab: Slab) -> shapely.Geometry:
    """The concrete in plan: the outline less the openings."""
    import shapely

    shape = shapely.Polygon(slab.outline)
    if slab.openings:
        return shape.difference(shapely.union_all([shapely.Polygon(ring) for ring in slab.openings]))
    return shape


def zone_outlines(case: Case) -> list[tuple[str, Points]]:
    """The key and the outline of each zone of the slab and of the ground."""
    found = [(f"slab.zone[{n}]", zone.outline) for n, zone in enumerate(case.slab.zones, 1)]
    return found + [(f"ground.zone[{n}]", zone.outline) for n, zone in enumerate(case.ground.zones, 1)]


def place_name(point: Point, unit: str) -> str:
    """A point as the user would type it in the plan unit, for messages."""
    x, y = (round(float(value) / unit_size(unit), 3) + 0.0 for value in point)
    return f"[{x:.12g}, {y:.12g}]"
