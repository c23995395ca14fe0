"""The forces in plan of a slab whose bending, and so whose pressure on the ground, is known."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ...mesh.refine import demands
from ...model.case import Case
from ...model.life import SLIP
from .. import lagrange
from ..fields import MEMBRANE, Fields
from ..space import Space
from .columns import Columns
from .joints import joint_links
from .links import Sliding
from .newton import Equilibrium
from .sheet import Sheet, pairs
from .walls import Wall, wall_links

SLACK = 1e-7
"""Each panel rests on springs of this stiffness in all, in units of Eh, so that none is free to drift."""

LEAST_SLIP = 1e-6
"""Friction is mobilised over at least this share of the slab's free movement."""

EASING, NEAR = 0.1, 0.01
"""Friction starts soft, and stiffens tenfold a step: from the free movement, or `NEAR` times that of a guess."""

TOLERANCE = 1e-5

CUSP = 0.05
"""Where friction turns about within an element, the stress is low by up to this share of μp·size/h."""


@dataclass(frozen=True)
class Stretched:
    """Fields with nx, ny, nxy, u and v, and the force (x, y) with which the slab pulls on each restraint."""

    fields: Fields
    reactions: np.ndarray


def stretch(
    case: Case,
    walls: Mapping[int, Wall],
    space: Space,
    bent: Fields,
    shortening: float,
    locked: np.ndarray | None = None,
    start: np.ndarray | None = None,
) -> Stretched:
    """Add to `bent` the effect of a free `shortening`, and of resultants `locked` in at zero strain.

    Friction is μ times the pressure on the ground. It grows in proportion to the movement until that is
    `slip`, and acts against it. `start` is a guess at the movement, u + iv, at each element's nodes.
    """
    mesh, sheet = space.mesh, Sheet(space, case.concrete.E, case.concrete.poisson)
    carried = sheet.restrained(shortening) + (0 if locked is None else locked)
    free = float((abs(carried).max(axis=(0, 2)) / sheet.rigidity).max() * np.ptp(mesh.points, axis=0).max())
    u, reactions = np.zeros(space.count, complex), np.zeros(len(case.restraints), complex)
    if free:
        ground = _friction(case, sheet, bent)
        held = {index: wall_links(sheet, wall) for index, wall in walls.items()}
        columns = Columns(sheet, case.restraints) if len(walls) < len(case.restraints) else None
        links = [ground, *joint_links(sheet, case.joints), *chain(*held.values())]
        slip = max(_slip(case), LEAST_SLIP * free)
        if start is not None:
            u[space.nodes], free = start, NEAR * float(abs(start).max())
        ground.mobilise_at(max(slip, free) if ground.stiffness.any() else slip)
        state = Equilibrium(sheet, links, columns, carried, u)
        state.step(whole=True)
        while ground.reach > slip:
            ground.mobilise_at(max(slip, EASING * float(ground.reach)))
            state.step()
        state.settle(TOLERANCE)

        u, carried = state.u, state.resultants
        for index, springs in held.items():
            reactions[index] = sum(link.force().sum() for link in springs)
        if columns is not None:
            np.add.at(reactions, columns.owner, columns.stiffness * columns.movement(u) * columns.direction)
    moved = u[space.nodes]
    nodal = {**bent.nodal, **dict(zip(MEMBRANE, carried, strict=True)), "u": moved.real, "v": moved.imag}
    return Stretched(replace(bent, nodal=nodal), pairs(reactions))


def _slip(case: Case) -> float:
    return SLIP if case.ground.slip is None else case.ground.slip


def _friction(case: Case, sheet: Sheet, bent: Fields) -> Sliding:
    """The ground's springs, mobilised at a movement of 1."""
    space, mesh, panel = sheet.space, sheet.mesh, sheet.mesh.topology.panel
    points, weights = lagrange.quadrature(2 * space.order)
    areas = np.outer(mesh.areas, weights)
    limit = (case.ground.friction or 0) * np.maximum(bent.everywhere("ground_pressure", points), 0) * areas
    slack = SLACK * (sheet.rigidity / np.bincount(panel, mesh.areas)[panel])[:, None] * areas
    return Sliding(np.arange(len(mesh)), space.nodes, lagrange.shape(space.order, points), limit, 1.0, slack)


def still_points(case: Case, fields: Fields, allowed: float) -> np.ndarray:
    """Demands for a finer mesh where the stress may be more than `allowed` too low at a cusp.

    A panel slides towards one still point, at which friction turns about and the stress has a sharp peak.
    Elements of every order round it off much alike, so comparing two orders understates the error.
    """
    mesh, nodes = fields.mesh, lagrange.lattice(fields.order)
    moved = abs(fields.nodal["u"] + 1j * fields.nodal["v"])
    most, strain = moved.max(axis=1), np.ptp(moved, axis=1) / mesh.sizes
    turning = (moved.min(axis=1) < 0.3 * most) & (most > 3 * _slip(case)) & (strain > 0.2 * np.median(strain))
    drag = (case.ground.friction or 0) * fields.everywhere("ground_pressure", nodes).mean(axis=1)
    excess = CUSP * drag * mesh.sizes / mesh.thickness / allowed
    found = np.flatnonzero(turning & (excess > 1))
    at = mesh.position(found, nodes[moved[found].argmin(axis=1)])
    return demands(at, mesh.sizes[found] / np.clip(1.2 * excess[found], 1.5, 8), radius=mesh.sizes[found] / 8)
