"""A floor's lines, snapped together and cut wherever they meet."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ..model.case import Case
from ..model.plan import SNAP, Points

_EDGE, _JOINT, _ZONE = range(3)  # where lines nearly meet, the lower rank stays put


@dataclass(frozen=True)
class Linework:
    """Points, and segments between them that meet only at their ends. `joint` is -1 off the joints."""

    points: np.ndarray
    segments: np.ndarray
    joint: np.ndarray


def linework(case: Case, origin: np.ndarray) -> Linework:
    """The edges, joints, zone boundaries and restraints of the case, measured from `origin`."""
    ends, rank, joint = _segments(case, origin)
    points, point_rank = _vertices(ends, rank)
    lines = shapely.linestrings(ends)
    line, point = shapely.STRtree(shapely.points(points)).query(lines, "dwithin", distance=SNAP)
    start, step = ends[line, 0], ends[line, 1] - ends[line, 0]
    along = np.einsum("ij,ij->i", points[point] - start, step) / np.einsum("ij,ij->i", step, step)

    # A loose end moves onto the line that it nearly meets, which therefore stays straight.
    for pair in np.argsort(-rank[line], kind="stable"):
        if rank[line[pair]] < point_rank[point[pair]]:
            points[point[pair]] = start[pair] + np.clip(along[pair], 0, 1) * step[pair]

    order = np.lexsort((along, line))
    line, point = line[order], point[order]
    same = line[1:] == line[:-1]
    pieces = np.sort(np.stack([point[:-1][same], point[1:][same]], axis=1), axis=1)
    piece_joint = joint[line[1:][same]]
    # Of lines that overlap, the last joint holds.
    latest = np.argsort(-piece_joint, kind="stable")
    _, first = np.unique(pieces[latest] @ [len(points), 1], return_index=True)
    return Linework(points, pieces[latest[first]], piece_joint[latest[first]])


def _segments(case: Case, origin: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    def closed(ring: Points) -> list:
        return [*ring, ring[0]]

    lines = [(closed(ring), _EDGE, -1) for ring in (case.slab.outline, *case.slab.openings)]
    lines += [(list(joint.line), _JOINT, index) for index, joint in enumerate(case.joints)]
    lines += [(closed(zone.outline), _ZONE, -1) for zone in case.slab.zones]
    lines += [(closed(zone.outline), _ZONE, -1) for zone in case.ground.zones]
    lines += [(list(held.line), _ZONE, -1) for held in case.restraints if held.line]
    ends = (
        np.array([pair for line, _, _ in lines for pair in zip(line, line[1:], strict=False)], float) - origin
    )
    rank, joint = np.repeat([line[1:] for line in lines], [len(line[0]) - 1 for line in lines], axis=0).T
    real = np.any(ends[:, 0] != ends[:, 1], axis=1)
    return ends[real], rank[real], joint[real]


def _vertices(ends: np.ndarray, rank: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Ends and crossings, thinned so that no two lie within SNAP, and the rank of the line each is on."""
    lines = shapely.linestrings(ends)
    a, b = shapely.STRtree(lines).query(lines, "crosses")
    a, b = a[a < b], b[a < b]
    crossings, pair = shapely.get_coordinates(shapely.intersection(lines[a], lines[b]), return_index=True)
    points = np.concatenate([ends.reshape(-1, 2), crossings])
    point_rank = np.concatenate([np.repeat(rank, 2), np.minimum(rank[a], rank[b])[pair]])
    # Corners of the slab come first, then crossings before the ends that overshoot them.
    is_end = np.arange(len(points)) < 2 * len(ends)
    order = np.lexsort((is_end ^ (point_rank == _EDGE), point_rank))
    points, point_rank = points[order], point_rank[order]
    dots = shapely.points(points)
    earlier, later = shapely.STRtree(dots).query(dots, "dwithin", distance=0.999 * SNAP)
    keep = np.ones(len(points), bool)
    for i, j in zip(earlier.tolist(), later.tolist(), strict=True):
        if i < j and keep[i]:
            keep[j] = False
    return points[keep], point_rank[keep]
