"""Outlines, given by their corners or as circles."""

from __future__ import annotations

import math

from ..plan import SNAP, Point, Points, placed
from .table import NOWHERE, Table

MOST_TURN = math.radians(6)
LEAST_FACET = 0.01


def read_outline(table: Table) -> Points:
    """`outline`, or `centre` with `radius` or `diameter`."""
    given = table.one_of("outline", "radius", "diameter")
    if given == "outline":
        return ring(table.points("outline"))
    spelling = "center" if "center" in table else "centre"
    if given is None and spelling not in table:
        return (NOWHERE,) * 3
    centre = table.point(spelling)
    radius = table.quantity(given, "length") / (1 + (given == "diameter")) if given else math.nan
    if radius < LEAST_FACET:
        table.error(given or "", f"is too small to model; the least radius is {1e3 * LEAST_FACET:g} mm")
    return arc(centre, radius, 0.0, 2 * math.pi)[:-1] if radius >= LEAST_FACET else (NOWHERE,) * 3


def ring(points: Points) -> Points:
    """The corners of an outline, whether or not it was closed or has a corner twice."""
    kept = [p for i, p in enumerate(points) if i == 0 or not math.dist(p, points[i - 1]) < 1e-9]
    if len(kept) > 1 and math.dist(kept[0], kept[-1]) < SNAP:
        kept.pop()
    return tuple(kept)


def facets(radius: float, sweep: float) -> int:
    """The number of chords for an arc: they turn by 6° at most, unless that makes them under 10 mm long."""
    wanted = math.ceil(abs(sweep) / MOST_TURN - 1e-9)
    room = math.floor(abs(sweep) / (2 * math.asin(min(1.0, LEAST_FACET / (2 * radius)))))
    return max(1, min(wanted, room))


def arc(centre: Point, radius: float, start: float, sweep: float) -> Points:
    """Points on an arc, both ends included."""
    count = facets(radius, sweep)
    return tuple(placed((radius, 0.0), centre, start + sweep * i / count) for i in range(count + 1))
