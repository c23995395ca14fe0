"""Raising the loads step by step, on one space, until something ends it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .equilibrium import State, Stuck, YieldingSlab
from .gauge import BOTTOM, TOP, Gauge
from .results import Outcome

SINKING = 0.5
"""The analysis ends where a load has moved the slab by this share of its thickness."""

PLATEAU = 0.05
"""A slab gives way if its tangent stiffness has by then fallen to this share of its secant stiffness."""

GROWTH = 1.0
"""A plastic step adds at most this share to the deflection that the loads have caused."""

MOST_TRIES = 80
MOST_CUTS = 5


@dataclass(frozen=True, eq=False)
class Station:
    """A state with its smoothed moments."""

    state: State
    moments: np.ndarray


@dataclass(frozen=True, eq=False)
class Path:
    """`stations` start with the held loads alone. Those up to `yields` are elastic; None is all of them."""

    outcome: Outcome
    stations: list[Station]
    yields: int | None


@dataclass(frozen=True)
class Tolerances:
    """Energies to which steps `along` the path and at its `end` are solved; how `near` the end is found."""

    along: float
    end: float
    near: float


class Loading:
    """A slab, and the gauge that says when to stop."""

    def __init__(self, slab: YieldingSlab, gauge: Gauge, tolerances: Tolerances) -> None:
        self.slab, self.gauge, self.tolerances = slab, gauge, tolerances
        self._loaded = np.flatnonzero(slab.raised)
        self._furthest = SINKING * float(slab.mesh.thickness.min())

    def station(self, state: State) -> Station:
        return Station(state, self.gauge.smoothed(self.slab.resultants(state)[:3]))

    def hogging(self, moments: np.ndarray) -> float:
        return self.gauge.read(moments, TOP).peak

    def sagging(self, moments: np.ndarray) -> float:
        return self.gauge.read(moments, BOTTOM).peak

    def follow(self, start: np.ndarray, steps: int, tell: Callable[[float], None]) -> Path:
        """From the elastic displacements `start` under the held loads, in about `steps` plastic steps."""
        slab, capacity = self.slab, self.gauge.sagging
        held = self.station(slab.unyielded(start))
        yields = 0 if self.sagging(held.moments) >= 1 else None
        if yields == 0:
            held = self.station(slab.step(held.state, capacity, self.tolerances.end, keep_factor=True))
        stations = [held]
        if self.hogging(held.moments) >= 1:
            return Path("cracked", stations, yields)
        if not len(self._loaded):
            return Path("unloaded", stations, yields)

        rate = slab.elastic_rate(held.state)
        size = 1e-3 * self._furthest / abs(rate[self._loaded, 0]).max()
        other = self.station(State(held.state.u + size * rate, size, held.state.locked))
        reached = True
        if yields is None:
            reached = self._advance(stations, other, lambda m: max(self.hogging(m), self.sagging(m)), 0, tell)
            last, other = stations[-1], stations[-2]
            if reached and self.hogging(last.moments) < self.sagging(last.moments):
                yields = len(stations) - 1
        if yields is not None:
            reached = self._advance(stations, other, self.hogging, steps, tell)
        return Path(
            "cracks" if reached else "gives way" if self.flat(stations) else "sinks", stations, yields
        )

    def _advance(
        self,
        stations: list[Station],
        other: Station,
        measure: Callable[[np.ndarray], float],
        steps: int,
        tell: Callable[[float], None],
    ) -> bool:
        """Add stations until `measure` reaches 1, or else the slab has sunk too far. With no steps it is elastic.

        Each guess lies on the line through the last station and `other`, which is behind it or has overshot.
        """
        slab, tolerances, first = self.slab, self.tolerances, len(stations)
        capacity = self.gauge.sagging if steps else slab.never
        level, origin, cuts = measure(stations[-1].moments), slab.travel(stations[0].state.u), 0
        near = tolerances.near * max(1 - self.hogging(stations[0].moments), 0.1)
        for _ in range(MOST_TRIES):
            base = stations[-1]
            travel, left = slab.travel(base.state.u), max(steps - len(stations) + first, 1)
            stride = slab.travel(other.state.u) - travel
            du, dm = (other.state.u - base.state.u) / stride, (other.moments - base.moments) / stride
            moved = (base.state.u - stations[0].state.u)[self._loaded, 0]
            with np.errstate(divide="ignore"):
                room = float(
                    ((self._furthest - np.sign(du[self._loaded, 0]) * moved) / abs(du[self._loaded, 0])).min()
                )
            longest = min(room, GROWTH * (travel - origin)) if steps and travel > origin else room
            target = level + (1 - level) / left
            length = _reach(measure, base.moments, dm, target, longest) / 2**cuts
            factor = base.state.factor + (other.state.factor - base.state.factor) * length / stride
            ending = length == room or (left == 1 and length < longest)
            try:
                guess = State(base.state.u + length * du, factor, base.state.locked)
                new = self.station(slab.step(guess, capacity, tolerances.end if ending else tolerances.along))
            except Stuck:
                if (cuts := cuts + 1) > MOST_CUTS:
                    raise
                continue
            reached, cuts = measure(new.moments), 0
            if reached > 1 + near or new.state.factor <= 0 < reached - target:
                other = new
                continue
            if len(stations) > first and length < 0.2 * (travel - slab.travel(stations[-2].state.u)):
                stations.pop()  # two stations so close would point the next guess astray
            other, level = stations[-1], reached
            stations.append(new)
            tell(new.state.factor)
            sunk = abs((new.state.u - stations[0].state.u)[self._loaded, 0]).max() >= 0.99 * self._furthest
            if ending and (reached >= 1 - near or sunk):
                return reached >= 1 - near
        raise Stuck

    def flat(self, stations: list[Station]) -> bool:
        """Whether the curve ends on a plateau."""
        start, before, end = (self.slab.travel(stations[i].state.u) for i in (0, -2, -1))
        top = stations[-1].state.factor
        return (top - stations[-2].state.factor) / (end - before) < PLATEAU * top / (end - start)


def _reach(
    measure: Callable[[np.ndarray], float], start: np.ndarray, rate: np.ndarray, target: float, longest: float
) -> float:
    """The t, up to `longest`, at which the convex `measure` of `start + t · rate` rises through `target`."""
    far, above = longest, measure(start + longest * rate) - target
    if above <= 0:
        return longest
    near = 0.99 * far
    for _ in range(30):  # from above, the secant method cannot pass the root of a convex function
        excess = measure(start + near * rate) - target
        if excess <= 1e-6 or excess >= above:
            break
        far, above, near = near, excess, max(near - excess * (far - near) / (above - excess), 1e-6 * near)
    return near
