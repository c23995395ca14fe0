"""Local search from a promising pose, on a mesh that is graded round it and with contact settled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from ...mesh.refine import demands
from .gauges import Gauges
from .goals import PRESSURE, TOP, W_MAX, W_MIN, Lead
from .patch import Patch
from .room import Standing
from .route import Route
from .screen import under

TOLERANCE, STEPS = 1e-3, 40
MOST_PATCHES, MOST_POLLS = 10, 25

FINE = 0.1
"""A climb ends when a better pose nearby could add no more than this share of the accuracy."""

PROMISE, SOME_PROMISE = {W_MAX: 0.04, W_MIN: 0.03, PRESSURE: 0.05, TOP: 0.07}, 0.15
"""The most that a climb is taken to add to a screened score, as a share of the scale."""

LAG = 0.01
"""A climb is given up when all that it might gain leaves it this share of the scale behind the best."""


def race(route: Route, leads: Sequence[Lead], scale: float, others: Standing = ()) -> list[Lead]:
    """The leads, each improved for as long as it may yet be the best; the best first."""
    found: list[Lead] = []
    for lead in leads:
        bar = max((each.score for each in found), default=-np.inf) - LAG * scale
        if lead.score + PROMISE.get(lead.goal, SOME_PROMISE) * scale >= bar:
            found.append(climb(route, lead, scale, others, bar))
    return sorted(found, key=lambda lead: -lead.score)


def climb(route: Route, lead: Lead, scale: float, others: Standing = (), bar: float = -np.inf) -> Lead:
    """A pattern search. The score is infinite if it meets a pose that has no equilibrium."""
    rig, enough = route.rig, FINE * route.stage.case.analysis.accuracy * scale
    step, places = np.inf, []
    for _ in range(MOST_PATCHES):
        places.append(lead.at)
        ground = _Ground(route, lead, others, np.array(places))
        lead, step = ground.lead, min(step, ground.travel / 1.6)
        if lead.score < np.inf and not ground.holds(lead, 0.0):
            continue
        for _ in range(MOST_POLLS):
            if lead.score == np.inf:
                return lead
            moves = route.moves(lead.pose, ground.wheel, step, others)
            tried = ground.trials(lead, moves.reshape(-1, 4))
            gains = np.array([each.score for each in tried]).reshape(-1, 2) - lead.score
            # Between two trials the score may rise to a kink, but no higher than their slopes lead.
            drops = np.maximum(-gains, 0)
            hope = float(np.maximum(np.ptp(drops, axis=1) / 2, drops.max(axis=1) / 4).sum())
            if lead.score + hope + 4 * np.maximum(gains, 0).sum() < bar:
                return replace(lead, doubt=hope)
            if gains.max() > 0.3 * enough:
                better = moves[np.arange(len(moves)), gains.argmax(axis=1)][gains.max(axis=1) > 0.3 * enough]
                tried += ground.trials(lead, route.onward(lead.pose, better, others))
                lead = replace(max(tried, key=lambda each: each.score), doubt=float(gains.max()))
                if not ground.holds(lead, step):
                    break
                continue
            small = step < rig.narrow[ground.wheel] / 8
            lead = replace(lead, doubt=hope / 4 if small else hope)
            if small or hope <= enough:
                return lead
            step /= 3
    return lead


class _Ground:
    """A patch for one lead, good for poses whose `wheel` is within `travel` of where it stands.

    It is fine at all the `places` where the lead's peak has been, or the peak would flee to coarse elements.
    """

    def __init__(self, route: Route, lead: Lead, others: Standing, places: np.ndarray) -> None:
        stage, rig = route.stage, route.rig
        self.rig, self.l, name = rig, stage.l, stage.goals.names[lead.goal]
        wheels = rig.wheels(lead.pose[None])[0]
        apart = np.hypot(*(wheels - lead.at).T)
        self.wheel = int(((apart + rig.narrow) / np.maximum(rig.weight, 1e-9)).argmin())
        self.centre, self.places, narrow = wheels[self.wheel], places, rig.narrow[self.wheel]
        h, probe = stage.mesh.thickness.min(), stage.goals.probe_of(lead.goal) is not None
        finer = min(1.0, (stage.case.analysis.accuracy / 0.01) ** 0.25)
        self.stress = name.startswith("stress") and not probe
        underneath = apart[self.wheel] < 2 * rig.equivalent[self.wheel]
        sharp = not probe and (name in ("step", "dowel") or (self.stress and underneath))
        size = finer * (1.6 * narrow if sharp else max(2.5 * narrow, stage.l / 2))
        self.travel = min(0.45 * stage.l, 8 * narrow) if sharp else 0.7 * stage.l
        close = wheels[np.hypot(*(wheels - self.centre).T) < 5 * rig.equivalent[self.wheel]]
        wanted = [demands(close, np.full(len(close), size), radius=self.travel)]
        wanted += [under(each, pose, 2.5 if sharp else 5.0) for each, pose in ((rig, lead.pose), *others)]
        if probe:
            wanted.append(demands(lead.at[None], np.array([finer * min(narrow, h) / 2]), radius=narrow / 2))
        elif self.stress and not underneath:
            sizes = np.where(stage.clearance(places) < h, h, stage.l / 2)
            wanted.append(demands(places, finer * sizes, radius=stage.l / 3))
        order = 4 if probe or sharp or self.stress else stage.order
        reach = 3 * self.travel + 2 * rig.equivalent.max()
        self.patch = patch = Patch(
            stage, np.vstack([wheels, lead.at]), reach, np.vstack(wanted), order, others
        )

        goal = np.arange(stage.goals.count) == lead.goal
        near = KDTree(places).query(patch.mesh.centroids)[0] < patch.mesh.sizes + stage.l
        self.gauges = Gauges(patch, goal, np.where(near, 7, 3))
        patch.focus(rig, lead.pose, TOLERANCE)
        self.lead = self.trials(lead, lead.pose[None])[0]

    def trials(self, lead: Lead, poses: np.ndarray) -> list[Lead]:
        if not len(poses):
            return []
        u, lost = self.patch.respond(self.rig, poses, TOLERANCE, STEPS)
        reading = self.gauges.read(u, lost)
        scores = np.where(lost, np.inf, reading.scores[:, lead.goal]).tolist()
        values, at = reading.values[:, lead.goal].tolist(), reading.at[:, lead.goal]
        return [
            Lead(lead.goal, scores[p], poses[p], at[p], lead.kind, value=values[p]) for p in range(len(poses))
        ]

    def holds(self, lead: Lead, step: float) -> bool:
        """Whether the mesh still suits the lead and the trials round it."""
        moved = np.hypot(*self.rig.wheels(lead.pose[None])[0, self.wheel] - self.centre)
        apart = np.hypot(*(self.places - lead.at).T).min()
        strayed = self.stress and apart > 0.5 * self.l
        return moved + step <= 1.3 * self.travel and not strayed
