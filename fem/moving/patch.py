"""The part of the floor that feels a load, solved for its change from the state at rest.

With p the depth to which the ground is pressed at rest, the change u under the wheels f satisfies

    K·u + k·[max(p + w, 0) − max(p, 0)] = f

so the fixed loads need no mesh here, and contact is still that of the whole combination. Many poses share one
factorisation, which serves as the preconditioner of conjugate gradients on each pose's own energy.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...mesh.threads import checkpoint
from .. import lagrange
from ..ground import Springs
from ..solver.cholesky import Cholesky
from ..space import Space
from .room import Standing
from .stage import Stage, part_of

FELT = 5.5
"""How far the patch reaches beyond the wheels, in radii of relative stiffness."""

TRUSTED = FELT - 1.5

LOOSE, CLOSE = 0.2, 1e-3
"""The share of the ground's stiffness that the factor keeps under lifted concrete: for poses far apart, and
for poses close to the one in focus."""


@dataclass
class _Iterate:
    """`left` is the nodal force that the slab leaves to the ground. `last` serves conjugate gradients."""

    u: np.ndarray
    left: np.ndarray
    pressed: np.ndarray
    last: tuple[np.ndarray, np.ndarray, np.ndarray, float] | None = None
    settled: bool = False
    lost: bool = False


class Patch:
    """The floor round `wheels`, give or take `travel`, refined to the demands `wanted`, with `others` on it.

    `parent` is the floor's own element round each element, and `distance` how far that is from the wheels.
    """

    def __init__(
        self,
        stage: Stage,
        wheels: np.ndarray,
        travel: float,
        wanted: np.ndarray,
        order: int,
        others: Standing = (),
    ) -> None:
        self.stage = stage
        wheels = np.vstack([wheels, *(rig.wheels(pose[None])[0] for rig, pose in others)])
        distance = stage.distance(wheels, travel, FELT)
        window = np.flatnonzero(np.isfinite(distance))
        if len(window) > 0.85 * len(distance):
            window, distance = np.arange(len(distance)), np.minimum(distance, TRUSTED)
        self.mesh, parent = stage.floor.refined(part_of(stage.mesh, window), wanted)
        self.parent = window[parent]
        self.distance = distance[self.parent]
        self.space = Space(self.mesh, order)
        self.plate = stage.floor.operator(self.space)
        self.springs = Springs(self.space, stage.case.ground.tensionless)
        self._factor = Cholesky(self.space.pattern, 3)

        own, nodes = np.arange(len(self.mesh)), lagrange.lattice(order)
        points = self.mesh.position(own[:, None], nodes).reshape(-1, 2)
        found = stage.find(self.mesh.centroids, np.repeat(own, len(nodes)), points)
        self.w = stage.fields.at("w", *found).reshape(len(own), -1)
        pressed = self.w @ self.springs.shape.T - self.mesh.gap[:, None]
        self._from = _Iterate(np.zeros((self.space.count, 3)), self.springs.forces(pressed), pressed)
        self._others = sum(rig.forces(self.space, pose[None])[0] for rig, pose in others)
        self._carried = np.zeros(self.space.count)
        self._refactor(pressed, LOOSE)

    def _refactor(self, pressed: np.ndarray, slack: float) -> None:
        springs, bearing = self.springs, self.springs.bearing(pressed)
        soft = Springs(self.space, springs.tensionless)
        soft.stiffness, lifted = slack * springs.stiffness, ~bearing
        self._share = np.where(bearing, 1.0, slack)
        floating = 1e-9 * float(
            self.stage.mesh.k.max()
        )  # holds a scrap of slab that the cut leaves in the air

        def matrices(cells: np.ndarray) -> np.ndarray:
            return soft.add(
                springs.add(self.plate.matrices(cells), cells, bearing, floating), cells, lifted, 0.0
            )

        self._factor.factor(matrices)

    def respond(self, forces: np.ndarray, tolerance: float, steps: int) -> tuple[np.ndarray, np.ndarray]:
        """The change (nodes, 3, poses) under each row of `forces`, and which of them have no equilibrium."""
        iterates = self._begin(forces)
        self._improve(iterates, tolerance, steps)
        return np.stack([each.u for each in iterates], axis=2), np.array([each.lost for each in iterates])

    def focus(self, force: np.ndarray, tolerance: float) -> bool:
        """Settle under one force, and start later ones from there. False if there is no equilibrium."""
        (iterate,) = self._begin(force[None])
        for _ in range(25 if self.springs.tensionless else 0):
            self._improve([iterate], tolerance, 3)
            if iterate.lost:
                return False
            self._refactor(iterate.pressed, CLOSE)
            iterate.last, iterate.settled = None, False
            self._improve([iterate], tolerance, 3)
            if iterate.settled:
                break
        self._from, self._carried = iterate, force + self._others
        return not iterate.lost

    def _solve(self, forces: np.ndarray) -> np.ndarray:
        """(loads, nodes) to (loads, nodes, 3)."""
        checkpoint()
        full = np.zeros((self.space.count, 3, len(forces)))
        full[:, 0] = forces.T
        if len(forces) == 1:
            return self._factor.solve(full[..., 0])[None]
        return np.ascontiguousarray(self._factor.solve(full).transpose(2, 0, 1))

    def _begin(self, forces: np.ndarray) -> list[_Iterate]:
        """The linear step, taken in full, so that what is left to find is smooth."""
        start, springs, iterates = self._from, self.springs, []
        for u in self._solve(forces + (self._others - self._carried)):
            if not springs.tensionless:
                iterates.append(_Iterate(start.u + u, start.left, start.pressed, settled=True))
                continue
            change = springs.sink(u)
            left = start.left + springs.forces(change, self._share)
            iterates.append(_Iterate(start.u + u, left, start.pressed + change))
        return iterates

    def _improve(self, iterates: list[_Iterate], tolerance: float, steps: int) -> None:
        for _ in range(steps):
            iterates = [each for each in iterates if not each.settled]
            if not iterates:
                return
            residuals = np.array([each.left - self.springs.forces(each.pressed) for each in iterates])
            for each, residual, newton in zip(iterates, residuals, self._solve(residuals), strict=True):
                self._step(each, residual, newton, tolerance)

    def _step(self, each: _Iterate, residual: np.ndarray, newton: np.ndarray, tolerance: float) -> None:
        """To the least energy along a Polak-Ribière direction. `push` is the force that gives `step`."""
        springs, size = self.springs, abs(each.u[:, 0]).max()
        decrement, step, push = float(residual @ newton[:, 0]), newton, residual
        if not decrement > 0 or abs(newton[:, 0]).max() <= 0.1 * tolerance * size:
            each.settled = True
            return
        if each.last is not None:
            before, pushed, older, fall = each.last
            share = max(0.0, (decrement - float(residual @ older[:, 0])) / fall)
            step, push = newton + share * before, residual + share * pushed
        each.last = step, push, newton, decrement
        change = springs.sink(step)
        resisted, w = push - springs.forces(change, self._share), step[:, 0]
        length = springs.step_length(
            each.pressed, change, -float(each.left @ w), max(float(resisted @ w), 0.0)
        )
        moved = length * abs(w).max()
        if not moved + size < 100 * self.stage.l:
            each.settled = each.lost = True
            return
        each.u, each.pressed = each.u + length * step, each.pressed + length * change
        each.left = each.left - length * resisted
        each.settled = moved <= tolerance * size
