"""The slab bent and stretched in stages, each of which leaves creep for those that follow.

Stage j adds the resultants Δrⱼ, which by the age t have caused the strain Δrⱼ·Jⱼ(t). So a stage is an elastic
problem, with the modulus 1/J of its own increment and the earlier stages' creep as an imposed strain. Contact
and friction are solved afresh in each, under the whole load: no result is ever added to another.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

import numpy as np

from ..mesh.mesh import Mesh
from ..mesh.refine import demands
from ..model.actions import Actions
from . import lagrange
from .adapt import Solution, converge
from .fields import MEMBRANE, Fields
from .floor import Floor
from .footprints import Footprints
from .membrane.columns import footprints_of
from .membrane.joints import openings
from .membrane.stretch import still_points, stretch
from .membrane.walls import wall_corners, walls_of
from .results import CombinationResult, Progress
from .slab import RESULTANTS
from .space import Space
from .static import bend


@dataclass(frozen=True, eq=False)
class Stage:
    """The whole of the `actions` at `age`, reached from the stage `before`.

    `compliance(t)` is the strain at the age t from a unit of the stress that this stage adds.
    """

    actions: Actions
    compliance: Callable[[float], float]
    age: float = 0.0
    before: Stage | None = None

    def history(self) -> list[Stage]:
        """The stages from the first to this one."""
        stages = [self]
        while stages[-1].before is not None:
            stages.append(stages[-1].before)
        return stages[::-1]


@dataclass(frozen=True)
class State:
    """A stage solved on one space. `reactions` is the pull (x, y) of the slab on each restraint."""

    solution: Solution
    reactions: np.ndarray | None


def with_modulus(floor: Floor, modulus: float) -> Floor:
    """The floor with another concrete. Its mesh and the stiffness of its joints stay."""
    other = copy.copy(floor)
    other.case = replace(floor.case, concrete=replace(floor.case.concrete, E=modulus))
    return other


def with_restraints(floor: Floor) -> Floor:
    """The floor graded at its columns, and with the ends of its walls among the singular corners."""
    case, other = floor.case, copy.copy(floor)
    if walls := walls_of(case, floor.mesh):
        known = {tuple(corner.at) for corner in floor.corners}
        found = wall_corners(floor.mesh, walls.values(), case.concrete.poisson)
        if ends := tuple(corner for corner in found if tuple(corner.at) not in known):
            other.corners = (*floor.corners, *ends)
            wanted = demands(np.array([end.at for end in ends]), np.array([end.length / 8 for end in ends]))
            other.mesh = floor.refined(floor.mesh, wanted)[0]
    other.mesh = other.graded(Footprints(footprints_of(case.restraints), floor.mesh.origin))
    return other


class Follower:
    """Solves stages of one floor, `in_plan` too if asked.

    On the mesh last used it remembers the last history, and the `kept` stages, from which many others follow.
    """

    def __init__(self, floor: Floor, in_plan: bool, kept: Collection[Stage] = ()) -> None:
        self.floor, self.in_plan, self.kept = floor, in_plan, kept
        self._walls = walls_of(floor.case, floor.mesh) if in_plan else {}
        self._mesh: Mesh | None = None
        self._states: dict[tuple[int, Stage], State] = {}

    def converged(
        self,
        name: str,
        stage: Stage,
        mesh: Mesh | None = None,
        progress: Progress | None = None,
        guess: Fields | None = None,
    ) -> CombinationResult:
        """The stage at the case's accuracy, refined from `mesh` or else from one graded at its loads."""
        floor, loads = self.floor, stage.actions.loads
        if mesh is None:
            mesh = floor.graded(Footprints(loads, floor.mesh.origin))

        def solve(space: Space, start: np.ndarray | None) -> Solution:
            return self.state(stage, space, start).solution

        result = converge(floor, name, mesh, solve, loads, progress, guess)
        if not self.in_plan:
            return result
        for _ in range(2):
            fields = result.fields
            stress = max(abs(fields.nodal[n] / fields.mesh.thickness[:, None]).max() for n in MEMBRANE)
            stress = max(stress, result.peaks["stress_top"].value, result.peaks["stress_bottom"].value, 1.0)
            if not len(wanted := still_points(floor.case, fields, floor.case.analysis.accuracy * stress / 2)):
                break
            finer = converge(
                floor, name, floor.refined(fields.mesh, wanted)[0], solve, loads, progress, fields
            )
            result = replace(finer, rounds=(*result.rounds, *finer.rounds))
        if not result.joints:
            return result
        widths = openings(result.fields, len(result.joints)).tolist()
        joints = zip(result.joints, floor.case.joints, widths, strict=True)
        opened = (
            replace(found, opening=max(width, -joint.expansion_gap) + 0.0) for found, joint, width in joints
        )
        return replace(result, joints=tuple(opened))

    def state(self, stage: Stage, space: Space, start: np.ndarray | None = None) -> State:
        """The stage on one space. `start` is a guess at w at each element's nodes."""
        if space.mesh is not self._mesh:
            self._mesh, self._states = space.mesh, {}
        history, states = stage.history(), self._states
        for each in history:
            if (space.order, each) not in states:
                states[space.order, each] = self._solve(each, space, start if each is stage else None)
        wanted = {*history, *self.kept}
        self._states = {key: state for key, state in states.items() if key[1] in wanted}
        return states[space.order, stage]

    def _solve(self, stage: Stage, space: Space, start: np.ndarray | None) -> State:
        modulus, actions = 1 / stage.compliance(stage.age), stage.actions
        floor, nodes = with_modulus(self.floor, modulus), lagrange.lattice(space.order)
        guide = self._most_like(stage)
        if start is None and guide is not None:
            start = guide.everywhere("w", nodes)
        footprints, locked = (
            Footprints(actions.loads, space.mesh.origin),
            self._locked(stage, space, RESULTANTS),
        )
        bent = bend(floor, space, footprints, actions.curl, start, locked)
        if not self.in_plan:
            return State(bent, None)
        moved = None
        if guide is not None and guide.nodal["u"].any():
            moved = guide.everywhere("u", nodes) + 1j * guide.everywhere("v", nodes)
        locked = self._locked(stage, space, MEMBRANE)
        found = stretch(floor.case, self._walls, space, bent.fields, actions.shortening, locked, moved)
        return State(replace(bent, fields=found.fields), found.reactions)

    def _most_like(self, stage: Stage) -> Fields | None:
        """A solution on this mesh to start from: the same stage at another order, or the nearest in age."""
        nearest = min(
            self._states,
            key=lambda key: (
                key[1] is not stage,
                abs(math.log1p(key[1].age) - math.log1p(stage.age)),
                key[1] is not stage.before,
            ),
            default=None,
        )
        return None if nearest is None else self._states[nearest].solution.fields

    def _locked(self, stage: Stage, space: Space, names: tuple[str, ...]) -> np.ndarray | None:
        """The resultants at zero strain, Σ Δrⱼ·(1 − Jⱼ/J) over the earlier stages; None if there are none."""
        earlier, own = stage.history()[:-1], stage.compliance(stage.age)
        left = [1 - past.compliance(stage.age) / own for past in earlier]
        locked = np.zeros((len(names), *space.nodes.shape))
        for past, weight in zip(earlier, -np.diff([*left, 0]), strict=True):
            nodal = self._states[space.order, past].solution.fields.nodal
            for total, name in zip(locked, names, strict=True):
                total += weight * nodal[name]
        return locked if locked.any() else None
