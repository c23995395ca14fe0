"""Deflection and face stresses at sample points of a patch, for many poses at once."""

from __future__ import annotations

import numpy as np

from ...mesh.jit import kernel
from ...mesh.search import locate
from .. import lagrange
from ..averaging import CLEARANCE
from .goals import SLAB
from .patch import TRUSTED, Patch
from .rig import direction

_AWAY, _CORNER, _IGNORED = 0, 1, 2

LIKE_THE_MEAN = 0.27
"""At this share of a re-entrant corner's averaging length, the stress is close to the mean along the ray."""


def basis(order: int, reference: np.ndarray) -> np.ndarray:
    """The shape functions and their slopes along r and s: shape (points, 3, nodes)."""
    values = lagrange.shape(order, reference)[None]
    return np.concatenate([values, lagrange.shape_gradient(order, reference)]).transpose(1, 0, 2).copy()


class Samples:
    """Points of a patch, each given by its element and by a `row` of the reference points `reference`."""

    def __init__(self, patch: Patch, elements: np.ndarray, reference: np.ndarray, row: np.ndarray) -> None:
        mesh, stage = patch.mesh, patch.stage
        self.patch, self.elements, self._row = patch, elements, row
        self._basis = basis(patch.space.order, reference)
        self.points = mesh.position(elements, reference[row])
        used, owner = np.unique(elements, return_inverse=True)
        self.state = stage.state(*stage.find(mesh.centroids[used], owner, self.points))
        self.group = np.full(len(elements), _AWAY)

    @classmethod
    def over(cls, patch: Patch, density: np.ndarray) -> Samples:
        """A lattice of `density` in each element, the sharp peaks at rest, and a fan at singular corners."""
        mesh, stage = patch.mesh, patch.stage
        trusted = np.append(patch.distance <= TRUSTED, False)
        elements, references, rows = [], [np.empty((0, 2))], []

        def add(own: np.ndarray, reference: np.ndarray, row: np.ndarray) -> None:
            elements.append(own)
            rows.append(sum(map(len, references)) + row)
            references.append(reference)

        def add_points(points: np.ndarray) -> None:
            points = points[
                ((points >= mesh.points.min(axis=0)) & (points <= mesh.points.max(axis=0))).all(axis=1)
            ]
            own, reference = locate(mesh, points, 1e-9)
            add(own[trusted[own]], reference[trusted[own]], np.arange(trusted[own].sum()))

        for each in np.unique(density).tolist():
            own, lattice = np.flatnonzero(trusted[:-1] & (density == each)), lagrange.lattice(each)
            add(np.repeat(own, len(lattice)), lattice, np.tile(np.arange(len(lattice)), len(own)))
        add_points(stage.spots)
        plain = sum(map(len, elements))
        if corners := stage.floor.corners:
            start, sweep, length = np.array([(each.start, each.sweep, each.length) for each in corners]).T
            rays = direction(start[:, None] + sweep[:, None] * np.linspace(1e-3, 0.999, 13))
            add_points((stage.corners[:, None] + LIKE_THE_MEAN * length[:, None, None] * rays).reshape(-1, 2))
        samples = cls(patch, np.concatenate(elements), np.vstack(references), np.concatenate(rows))
        if corners:
            away, nearest = stage.corner_tree.query(samples.points)
            samples.group[away < CLEARANCE * length[nearest]] = _IGNORED
            samples.group[plain:] = _CORNER
        return samples

    def read(self, u: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For the changes u (nodes, 3, poses): each pose's score in the slab's goals, the sample that has it,
        and for each sample the worst `faces` of any pose."""
        patch, mesh = self.patch, self.patch.mesh
        best, where = np.full((len(SLAB), u.shape[2]), -np.inf), np.zeros((len(SLAB), u.shape[2]), np.int64)
        worst = np.empty((len(self.elements), 4))
        samples = (self.elements, self._row, self._basis, self.state, self.group)
        plate = (6 * patch.plate.bending / mesh.thickness**2, patch.plate.poisson, mesh.k, mesh.gap)
        _read(u, patch.space.nodes, mesh.gradients, *samples, *plate, best, where, worst)
        return best.T, where.T, worst


@kernel
def _keep(values: np.ndarray, sample: int, best: np.ndarray, where: np.ndarray) -> None:
    for b in range(len(values)):
        if values[b] > best[b]:
            best[b], where[b] = values[b], sample


@kernel
def _read(
    u: np.ndarray,
    nodes: np.ndarray,
    gradients: np.ndarray,
    elements: np.ndarray,
    row: np.ndarray,
    basis: np.ndarray,
    state: np.ndarray,
    group: np.ndarray,
    stiffness: np.ndarray,
    poisson: float,
    k: np.ndarray,
    gap: np.ndarray,
    best: np.ndarray,
    where: np.ndarray,
    worst: np.ndarray,
) -> None:
    count = u.shape[2]
    w, kx, ky, twist = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    values = np.empty((5, count))
    for p in range(len(elements)):
        e, shape = elements[p], basis[row[p]]
        w[:], kx[:], ky[:], twist[:] = 0.0, 0.0, 0.0, 0.0
        for j in range(nodes.shape[1]):
            node, n = nodes[e, j], shape[0, j]
            dx = shape[1, j] * gradients[e, 0, 0] + shape[2, j] * gradients[e, 1, 0]
            dy = shape[1, j] * gradients[e, 0, 1] + shape[2, j] * gradients[e, 1, 1]
            for b in range(count):
                w[b] += n * u[node, 0, b]
                kx[b] -= dx * u[node, 1, b]
                ky[b] -= dy * u[node, 2, b]
                twist[b] -= dy * u[node, 1, b] + dx * u[node, 2, b]
        at, even, odd = state[p], stiffness[e] * (1 + poisson) / 2, stiffness[e] * (1 - poisson) / 2
        for b in range(count):
            mean, half, shear = even * (kx[b] + ky[b]), odd * (kx[b] - ky[b]), odd * twist[b]
            values[0, b] = at[0] + w[b]
            values[1, b] = -values[0, b]
            values[2, b] = (
                (at[1] + at[2]) / 2 + mean + np.sqrt(((at[1] - at[2]) / 2 + half) ** 2 + (at[3] + shear) ** 2)
            )
            values[3, b] = (
                (at[4] + at[5]) / 2 - mean + np.sqrt(((at[4] - at[5]) / 2 - half) ** 2 + (at[6] - shear) ** 2)
            )
            values[4, b] = k[e] * (values[0, b] - gap[e])
        for goal in range(5):
            own = goal + 3 * group[p] if 2 <= goal < 4 else goal
            if own < len(best):
                _keep(values[goal], p, best[own], where[own])
            if goal < 4:
                worst[p, goal] = values[goal].max()
