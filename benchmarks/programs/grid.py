"""What the peers' models share: a graded rectangular grid, and the peaks of sampled fields."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from ongrade.model.actions import Actions
from ongrade.model.case import Case

JOINT_WIDTH = 1e-5
"""A joint is a row of cells this wide, in metres."""


def footprints(actions: Actions) -> tuple:
    """Each load as ((x0, x1), (y0, y1), pressure)."""
    found = []
    for load in actions.loads:
        x, y = np.round(load.footprint(), 9).T
        found.append(((x.min(), x.max()), (y.min(), y.max()), load.force / load.area))
    return tuple(found)


def joints_across(case: Case, axis: int) -> dict[float, float]:
    """The stiffness of each joint that crosses this axis, by its coordinate."""
    return {j.line[0][axis]: j.stiffness for j in case.joints if j.line[0][axis] == j.line[-1][axis]}


def breaks(case: Case, loads: tuple, axis: int) -> np.ndarray:
    """The coordinates of the slab's edges, its joints and the loads' sides along this axis."""
    sides = [side for load in loads for side in load[axis]]
    return np.unique([*(point[axis] for point in case.slab.outline), *joints_across(case, axis), *sides])


def grid_lines(case: Case, loads: tuple, *, near: float, far: float, growth: float, edge: float) -> list:
    """The x and y of the grid's lines, fitted to the loads and joints.

    Cells are `near` long under a load and `edge` long at the slab's edges and joints. They lengthen by
    `growth` times their distance from these, up to `far`.
    """
    found = []
    for axis in (0, 1):
        joints = joints_across(case, axis)
        edges = breaks(case, (), axis)
        spans = [load[axis] for load in loads]
        lines = [0.0]
        for start, end in pairwise(breaks(case, loads, axis)):
            x = np.linspace(start, end, 400)
            sizes = [edge + growth * abs(x - at) for at in edges]
            sizes += [near + growth * abs(x - x.clip(*span)) for span in spans]
            density = 1 / np.min(sizes, axis=0).clip(max=far)
            cells = np.r_[0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(x))]
            lines += list(np.interp(np.linspace(0, cells[-1], max(1, round(cells[-1])) + 1), cells, x)[1:])
            if end in joints:
                lines[-1:] = [end - JOINT_WIDTH / 2, end + JOINT_WIDTH / 2]
        found.append(np.array(lines))
    return found


def cells_of(lines: list) -> tuple[np.ndarray, np.ndarray]:
    """A grid's points, and the four corners of each cell, anticlockwise."""
    points = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, 2)
    node = np.arange(len(points)).reshape(len(lines[0]), -1)
    return points, np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=-1).reshape(
        -1, 4
    )


def load_on(loads: tuple, points: np.ndarray) -> np.ndarray:
    """The number of the load that stands on each point, or -1."""
    found = np.full(len(points), -1)
    for i, ((x0, x1), (y0, y1), _) in enumerate(loads):
        found[((points > (x0, y0)) & (points < (x1, y1))).all(axis=1)] = i
    return found


def peaks(case: Case, w: np.ndarray, moments: np.ndarray) -> dict:
    """The peaks of sampled deflections and of sampled rows of (mx, my, mxy)."""
    mx, my, mxy = moments.T
    mean, radius = (mx + my) / 2, np.hypot((mx - my) / 2, mxy)
    modulus = case.slab.thickness**2 / 6
    values = {
        "w_max": w.max(),
        "w_min": w.min(),
        "stress_bottom": (radius + mean).max() / modulus,
        "stress_top": (radius - mean).max() / modulus,
    }
    return {name: {"value": float(value)} for name, value in values.items()}
