"""Two meshes for NGSolve: a graded grid of quadrilaterals, and triangles from its own mesher, Netgen.

Both have the regions `slab`, `slab<i>` under load i, and `joint<axis>_<i>`: a row of very narrow
quadrilaterals along each joint, with a hole where two joints cross.
"""

from __future__ import annotations

import netgen.meshing
import ngsolve as ng
import numpy as np
from netgen.geom2d import SplineGeometry
from ongrade.model.case import Case

from .grid import JOINT_WIDTH, breaks, cells_of, grid_lines, joints_across, load_on


def quadrilaterals(case: Case, loads: tuple, **sizes: float) -> ng.Mesh:
    points, cells = cells_of(grid_lines(case, loads, **sizes))
    return _mesh(case, loads, points, [cells])


def triangles(case: Case, loads: tuple, *, near: float, far: float, growth: float, edge: float) -> ng.Mesh:
    """Sizes are `near` round each load and `edge` along edges and joints; `growth` is Netgen's grading."""
    lines = [breaks(case, loads, axis) for axis in (0, 1)]
    joints = [list(joints_across(case, axis)) for axis in (0, 1)]

    def panel_of(at: np.ndarray) -> np.ndarray:
        return np.searchsorted(joints[0], at[:, 0]) * (len(joints[1]) + 1) + np.searchsorted(
            joints[1], at[:, 1]
        )

    corners, blocks = cells_of(lines)
    centres = corners[blocks].mean(axis=1)
    panel, load = panel_of(centres), load_on(loads, centres)
    domain = 1 + np.unique(panel * (len(loads) + 1) + load, return_inverse=True)[1]
    left_of = {
        (a, b): i
        for i, ring in enumerate(blocks.tolist())
        for a, b in zip(ring, np.roll(ring, -1), strict=True)
    }
    geometry, numbers = SplineGeometry(), {}
    for (a, b), left in left_of.items():
        right = left_of.get((b, a))
        if right is None or domain[left] > domain[right]:
            for corner in (a, b):
                if corner not in numbers:
                    numbers[corner] = geometry.AppendPoint(*corners[corner])
            loaded = load[left] >= 0 or (right is not None and load[right] >= 0)
            geometry.Append(
                ["line", numbers[a], numbers[b]],
                leftdomain=domain[left],
                rightdomain=0 if right is None else domain[right],
                maxh=near if loaded else edge,
            )
    whole = geometry.GenerateMesh(maxh=far, grading=growth)
    points, cells = whole.Coordinates(), whole.Elements2D().NumPy()["nodes"][:, :3] - 1

    # Each panel gets its own copy of the nodes, drawn back from the joints.
    centres = points[cells].mean(axis=1)
    own = panel_of(centres)[:, None] * len(points) + cells
    _, first, parted = np.unique(own.ravel(), return_index=True, return_inverse=True)
    parted, copies, inward = parted.reshape(-1, 3), points[cells.ravel()[first]], centres[first // 3]
    for axis in (0, 1):
        on_joint = np.isin(copies[:, axis].round(9), joints[axis])
        copies[:, axis] += on_joint * np.sign(inward - copies)[:, axis] * JOINT_WIDTH / 2
    sides, parted_sides = (
        np.stack([c, np.roll(c, -1, axis=1)], axis=-1).reshape(-1, 2) for c in (cells, parted)
    )
    order = np.lexsort(np.sort(sides).T)
    pairs = np.c_[order[:-1], order[1:]][(sides[order[:-1]] == sides[order[1:], ::-1]).all(axis=1)]
    strips = parted_sides[pairs][:, :, ::-1].reshape(-1, 4)
    return _mesh(case, loads, copies, [parted, strips[strips[:, 0] != strips[:, 3]]])


def _mesh(case: Case, loads: tuple, points: np.ndarray, blocks: list[np.ndarray]) -> ng.Mesh:
    joints = [
        (f"joint{axis}_{i}", axis, at) for axis in (0, 1) for i, at in enumerate(joints_across(case, axis))
    ]
    mesh = netgen.meshing.Mesh(dim=2)
    mesh.AddPoints(np.c_[points, np.zeros(len(points))])
    names = ["slab", *(f"slab{i}" for i in range(len(loads))), *(name for name, _, _ in joints)]
    regions = [mesh.AddRegion(name, dim=2) for name in names]
    for cells in blocks:
        centres = points[cells].mean(axis=1)
        region = 1 + load_on(loads, centres)
        for i, (_, axis, at) in enumerate(joints, start=1 + len(loads)):
            inside = abs(centres[:, axis] - at) < JOINT_WIDTH
            region[inside] = np.where(region[inside] > len(loads), -1, i)
        for i in np.unique(region[region >= 0]):
            mesh.AddElements(dim=2, index=regions[i], data=cells[region == i].astype(np.int32), base=0)
    return ng.Mesh(mesh)
