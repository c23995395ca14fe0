"""The points at which restraints and joints make the stress in plan infinite."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...mesh.corners import CURVED, STRAIGHT, Corner
from ...mesh.mesh import Mesh
from .joints import outward
from .walls import Wall


def corners_in_plan(mesh: Mesh, walls: Iterable[Wall], poisson: float, joints_bear: bool) -> list[Corner]:
    """Most ends and bends of walls; and, where joints carry force, the wedges over 90° at which they meet."""
    vertex, edge = mesh.topology.vertex, (mesh.neighbours < 0) | (mesh.joint >= 0)
    normal = outward(mesh, *np.divmod(np.arange(3 * len(mesh)), 3)).reshape(-1, 3)
    held, gripped = np.zeros((2, len(mesh), 3), bool)
    kind, kinds = np.zeros(held.shape), dict[object, int]()
    for wall in walls:
        on, way = wall.sides(mesh), (wall.restraint.holds, wall.restraint.stiffness)
        held[on], kind[on] = True, kinds.setdefault(way, len(kinds) + 1)
        askew = abs((wall.direction(normal[on]) / normal[on]).imag) > STRAIGHT
        gripped[on] |= askew | (wall.restraint.holds == "both" and poisson > 0)

    def meeting(sides: np.ndarray, at: np.ndarray = vertex) -> np.ndarray:
        """The sum over the sides that meet at each vertex."""
        return np.bincount(at.ravel(), (1.0 * sides + sides[:, [2, 0, 1]]).ravel())

    heading = np.angle(1j * normal)
    sweep = np.bincount(vertex.ravel(), ((heading[:, [2, 0, 1]] + np.pi - heading) % (2 * np.pi)).ravel())
    count, grip, loose, inner = map(meeting, (held, gripped, edge & ~held, held & ~edge))
    aligned = np.hypot(meeting(held * (normal**2).real), meeting(held * (normal**2).imag))
    bent, square = aligned < count * np.cos(CURVED), np.pi / 2 + STRAIGHT
    mixed = count * meeting(kind**2) != meeting(kind) ** 2
    in_edge = np.where(
        loose > 0,
        sweep > np.where(grip > 0, np.pi / 3, square),
        np.where(sweep > square, mixed | (bent & (grip == 0)), mixed & (grip > 0)),
    )
    within = (loose > 0) | (inner < count) | (count == 2) | bent | mixed
    singular = (count > 0) & np.where(inner > 0, within, in_edge)

    point, start, thinnest = np.empty(len(sweep), int), np.zeros(len(sweep)), np.full(len(sweep), np.inf)
    point[vertex], start[vertex[held]] = mesh.triangles, heading[held]
    start[vertex[edge]] = heading[edge]
    np.minimum.at(thinnest, vertex, np.broadcast_to(mesh.thickness[:, None], vertex.shape))
    if joints_bear:
        lines = meeting((mesh.neighbours < 0) + (mesh.joint >= 0) / 2, mesh.triangles)
        singular |= (lines[point] > 2) & (sweep > square)
    return [
        Corner(mesh.points[point[v]], float(start[v]), float(sweep[v]), float(thinnest[v]), True)
        for v in np.flatnonzero(singular)
    ]
