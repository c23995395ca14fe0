"""Fields on an even grid of points: the work depends on the size of the picture, not of the mesh."""

from __future__ import annotations

import numpy as np

from ...fem.fields import Fields
from ...mesh.mesh import Mesh

Box = tuple[float, float, float, float]
"""x0, y0, x1, y1 in plan coordinates."""

_CHUNK = 20_000


def sample(fields: Fields, names: list[str], box: Box, across: int, bleed: bool = False) -> list[np.ndarray]:
    """x, y and each field at the centres of a grid of cells over `box`, `across` of them on its longer side.

    Points off the slab are NaN. With `bleed`, those beside it take the value at its edge.
    """
    mesh = fields.mesh
    low, extent = np.array(box[:2]) - mesh.origin, np.subtract(box[2:], box[:2])
    counts = np.maximum(np.round(across * extent / extent.max()), 1).astype(int)
    pitch = extent / counts
    owner = _owners(mesh, low, pitch, counts)
    if bleed:
        for axis, shift in ((0, 1), (0, -1), (1, 1), (1, -1)):
            beside = np.roll(np.pad(owner, 1, constant_values=-1), shift, axis)[1:-1, 1:-1]
            owner = np.where(owner < 0, beside, owner)
    x, y = np.meshgrid(*(low[i] + (np.arange(counts[i]) + 0.5) * pitch[i] for i in (0, 1)))
    values = [np.full(owner.shape, np.nan) for _ in names]
    covered = np.flatnonzero(owner >= 0)
    for start in range(0, len(covered), _CHUNK):
        cells = covered[start : start + _CHUNK]
        rows = owner.ravel()[cells]
        reference = np.maximum(mesh.reference(rows, np.column_stack([x.ravel()[cells], y.ravel()[cells]])), 0)
        reference /= np.maximum(reference[:, :1] + reference[:, 1:], 1)
        for name, grid in zip(names, values, strict=True):
            grid.ravel()[cells] = fields.at(name, rows, reference)
    return [x + mesh.origin[0], y + mesh.origin[1], *values]


def _owners(mesh: Mesh, low: np.ndarray, pitch: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The triangle over each grid point, or -1: each triangle fills one run of points in each row."""
    x, y = ((mesh.corners - low) / pitch - 0.5).transpose(2, 0, 1)
    triangle, row = _runs(y.min(axis=1), y.max(axis=1), counts[1])
    x, y = x[triangle], y[triangle] - row[:, None]
    next_x, next_y = np.roll(x, -1, axis=1), np.roll(y, -1, axis=1)
    meets = (y * next_y <= 0) & (y != next_y)
    hits = x + (next_x - x) * np.divide(y, y - next_y, out=np.zeros_like(y), where=meets)
    first, last = np.where(meets, hits, np.inf).min(axis=1), np.where(meets, hits, -np.inf).max(axis=1)
    run, column = _runs(first - 1e-9, last + 1e-9, counts[0])
    owner = np.full(counts[::-1], -1)
    owner[row[run], column] = triangle[run]
    return owner


def _runs(first: np.ndarray, last: np.ndarray, limit: int) -> tuple[np.ndarray, np.ndarray]:
    """Every whole number from 0 to `limit` - 1 in each range, beside the index of its range."""
    start = np.clip(np.ceil(first), 0, limit).astype(int)
    lengths = np.maximum(np.clip(np.floor(last), -1, limit - 1).astype(int) - start + 1, 0)
    which = np.repeat(np.arange(len(start)), lengths)
    return which, np.arange(len(which)) + (start - np.cumsum(lengths) + lengths)[which]


def direction_ticks(fields: Fields, name: str, box: Box, across: int) -> np.ndarray:
    """Short lines, shape (count, 2, 2), along the principal moments; their lengths grow with the moments.

    They follow m1 or m2 for that field and for its face's stress, and cross for any other.
    """
    if "m1_angle" not in fields.names:
        return np.empty((0, 2, 2))
    x, y, angle, m1, m2 = sample(fields, ["m1_angle", "m1", "m2"], box, across)
    major, minor = (m1, angle), (m2, angle + np.pi / 2)
    chosen = {"m1": [major], "stress_bottom": [major], "m2": [minor], "stress_top": [minor]}
    pairs = chosen.get(name, [major, minor])
    largest = max(np.nanmax(np.abs(moment), initial=1.0) for moment, _ in pairs)
    reach = 0.48 * max(box[2] - box[0], box[3] - box[1]) / across
    ticks = []
    for moment, turn in pairs:
        shown = np.abs(moment) > 0.01 * largest
        half = reach * np.cbrt(np.abs(moment[shown]) / largest) * [np.cos(turn[shown]), np.sin(turn[shown])]
        centre = np.array([x[shown], y[shown]])
        ticks.append(np.array([centre - half, centre + half]).transpose(2, 0, 1))
    return np.concatenate(ticks)
