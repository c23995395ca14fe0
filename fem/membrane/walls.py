"""Restraints along lines, which run along the sides of elements."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely

from ...mesh.corners import CURVED, STRAIGHT, Corner
from ...mesh.mesh import Mesh
from ...model.case import Case
from ...model.errors import InputError
from ...model.life import Restraint
from ...model.plan import SNAP, slab_shape
from .. import lagrange
from .joints import GIVE, outward
from .links import Bearing, Link, Sliding
from .sheet import Sheet

RIGID = 1e-5
"""A rigid wall is as soft as this length of the slab, in metres."""

_AXES = {"x": 1 + 0j, "y": 1j}


@dataclass(frozen=True)
class Wall:
    """A restraint's line as the mesher has snapped it, measured from the mesh's origin."""

    restraint: Restraint
    line: shapely.Geometry

    def sides(self, mesh: Mesh) -> tuple[np.ndarray, np.ndarray]:
        """The elements and sides on it. Within the slab, both elements at a side are among them."""
        return _sides_near(mesh, self.line, 1e-9)


def _sides_near(mesh: Mesh, line: shapely.Geometry, reach: float) -> tuple[np.ndarray, np.ndarray]:
    shapely.prepare(line)
    on = shapely.dwithin(line, shapely.points(mesh.points), reach)[mesh.triangles]
    element, side = np.nonzero(on & on[:, [1, 2, 0]])
    kept = shapely.dwithin(line, shapely.points(_ends(mesh, element, side).mean(axis=1)), reach)
    return element[kept], side[kept]


def _ends(mesh: Mesh, element: np.ndarray, side: np.ndarray) -> np.ndarray:
    return mesh.corners[element[:, None], (side[:, None] + [0, 1]) % 3]


def walls_of(case: Case, mesh: Mesh) -> dict[int, Wall]:
    """The case's restraint lines, by their index among its restraints, as found on a coarse mesh."""
    walls = {}
    for index, restraint in enumerate(case.restraints):
        if restraint.line is None:
            continue
        given = shapely.LineString(np.array(restraint.line, float) - mesh.origin)
        found = shapely.multilinestrings(_ends(mesh, *_sides_near(mesh, given, 1.5 * SNAP)))
        line = shapely.line_merge(shapely.union_all(found))
        wanted = slab_shape(case.slab).buffer(SNAP).intersection(shapely.LineString(restraint.line)).length
        if line.length < 0.98 * wanted - 5 * SNAP or not line.length:
            cause = "the mesh has no sides along some of it; a mesh of your own must follow the line"
            raise InputError(f"restraint[{index + 1}].line: {cause}")
        walls[index] = Wall(restraint, line)
    return walls


def wall_links(sheet: Sheet, wall: Wall) -> list[Link]:
    """The springs of one line: a link for each of the three sides that an element can have on it."""
    space, mesh, restraint = sheet.space, sheet.mesh, wall.restraint
    elements, sides = wall.sides(mesh)
    t, weights = lagrange.gauss(space.order + 1)
    links: list[Link] = []
    for side in np.unique(sides):
        cells, shape = elements[sides == side], np.zeros((len(t), space.nodes.shape[1]))
        shape[:, lagrange.side_nodes(space.order)[side]] = lagrange.side_shape(space.order, t)
        rate = sheet.rigidity[cells] / (GIVE if restraint.holds == "push" else RIGID)
        if restraint.stiffness is not None:
            rate = np.minimum(rate, restraint.stiffness / np.where(mesh.neighbours[cells, side] < 0, 1, 2))
        springs = (cells, space.nodes[cells], shape, np.outer(rate * mesh.side_lengths[cells, side], weights))
        if restraint.holds == "both":
            links.append(Sliding(*springs, np.inf))
        else:
            gap = np.zeros(len(cells)) if restraint.holds == "push" else None
            links.append(Bearing(*springs, _held(restraint, outward(mesh, cells, side)), gap))
    return links


def _held(restraint: Restraint, normal: np.ndarray) -> np.ndarray:
    return np.full(len(normal), _AXES[restraint.holds]) if restraint.holds in _AXES else normal


def wall_corners(mesh: Mesh, walls: Iterable[Wall], poisson: float) -> tuple[Corner, ...]:
    """The points at which the lines make the stress infinite: most of their ends, and their bends."""
    held, gripped = np.zeros((2, len(mesh), 3), bool)
    normal = outward(mesh, *np.divmod(np.arange(3 * len(mesh)), 3)).reshape(-1, 3)
    for wall in walls:
        on, restraint = wall.sides(mesh), wall.restraint
        held[on] = True
        askew = abs((_held(restraint, normal[on]) / normal[on]).imag) > STRAIGHT
        gripped[on] |= askew | (restraint.holds == "both" and poisson > 0)

    vertex = mesh.topology.vertex
    edge = (mesh.neighbours < 0) | (mesh.joint >= 0)

    def at_vertices(sides: np.ndarray) -> np.ndarray:
        values = sides + 0.0
        return np.bincount(vertex.ravel(), (values + values[:, [2, 0, 1]]).ravel())

    heading = np.angle(1j * normal)
    sweep = np.bincount(vertex.ravel(), ((heading[:, [2, 0, 1]] + np.pi - heading) % (2 * np.pi)).ravel())
    count, grip, loose, inner = (at_vertices(sides) for sides in (held, gripped, edge & ~held, held & ~edge))
    aligned = np.hypot(at_vertices(held * (normal**2).real), at_vertices(held * (normal**2).imag))
    wedge = sweep / np.maximum(count, 1)  # between a held side and the free one that it meets
    meets_free = (loose > 0) & (wedge > np.where(grip > 0, np.pi / 3, np.pi / 2 + STRAIGHT))
    within = (loose == 0) & (inner == count) & ((count == 2) | (aligned < count * np.cos(CURVED)))
    at, start, thinnest = np.empty((len(sweep), 2)), np.zeros(len(sweep)), np.full(len(sweep), np.inf)
    at[vertex], start[vertex[held]] = mesh.corners, heading[held]
    start[vertex[edge]] = heading[edge]
    np.minimum.at(thinnest, vertex, np.broadcast_to(mesh.thickness[:, None], vertex.shape))
    return tuple(
        Corner(at[v], float(start[v]), float(sweep[v]), float(thinnest[v]), True)
        for v in np.flatnonzero((count > 0) & (meets_free | within))
    )
