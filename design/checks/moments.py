"""The moments that Losberg read from charts, from our own finite elements.

Each is solved on a slab of its own that is large enough to count as endless, weightless and bonded to the
ground, as the charts take it. Yield analyses have m = m′, so that M = m + m′ holds for any fibre content.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal

from ...fem.plate import Plate
from ...fem.results import Progress
from ...model.case import Analysis, Case, Concrete, Ground, Slab
from ...model.criteria import Yield
from ...model.errors import NoSolution
from ...model.loads import LineLoad, Load, PointLoad
from ..clauses.validity import caution

MARGIN = 6.0
"""The slab reaches this many l beyond the loads."""
ACCURACY = 0.02
RUNG = 1.6
_MOMENT, _FORCE = 1e4, 1e5


@dataclass(frozen=True)
class Pattern:
    """Loads as (x, y, share of their total, radius). An edge lies along y = 0, a corner at the origin.

    "lines" run along y; the last number of each is half its width.
    """

    shape: Literal["internal", "edge", "corner", "lines"]
    loads: tuple[tuple[float, float, float, float], ...]


class Moments:
    """Solves each pattern once.

    With `ladder`, a thickness, it solves only at that times the powers of 1.6, and interpolates in between.
    """

    def __init__(self, progress: Progress | None = None, ladder: float | None = None) -> None:
        self.progress, self.ladder = progress, ladder
        self._known: dict[tuple[Pattern, Plate], tuple[float, float]] = {}

    @property
    def used(self) -> bool:
        return bool(self._known)

    def ratio(self, pattern: Pattern, plate: Plate) -> float:
        """M/P; in a corner the elastic m′/P; for lines M over their total force per length, in m."""
        rung = 0.0 if self.ladder is None else round(math.log(plate.h / self.ladder, RUNG), 9)
        if self.ladder is None or rung.is_integer():
            return self._solved(pattern, plate)
        below = math.floor(rung)
        low, high = (
            self._solved(pattern, replace(plate, h=self.ladder * RUNG**n)) for n in (below, below + 1)
        )
        return low * (high / low) ** (rung - below)

    def _solved(self, pattern: Pattern, plate: Plate) -> float:
        if (pattern, plate) not in self._known:
            if self.progress is not None:
                self.progress(
                    f"moment of {len(pattern.loads)} loads, {pattern.shape}: analysis {len(self._known) + 1}"
                )
            self._known[pattern, plate] = _solve(pattern, plate)
        ratio, error = self._known[pattern, plate]
        if error > 1.5 * ACCURACY:
            caution(f"the moment from a yield analysis has an estimated error of {100 * error:.0f} %")
        return ratio


def model(pattern: Pattern, plate: Plate) -> Case:
    """The case that is solved for a pattern."""
    xs, ys = ([load[i] + side * load[3] for load in pattern.loads for side in (-1, 1)] for i in (0, 1))
    margin, shape = MARGIN * plate.l, pattern.shape
    x0, x1 = 0.0 if shape == "corner" else min(xs) - margin, max(xs) + margin
    y0, y1 = min(ys) - margin if shape == "internal" else 0.0, max(ys) + margin
    loads: list[Load] = []
    if shape == "lines":
        y1 = plate.l / 2  # with ν = 0 a narrow strip bends as the endless slab does
        loads += [
            LineLoad("all", ((x, 0.0), (x, y1)), share * _FORCE, 2 * a) for x, _, share, a in pattern.loads
        ]
    else:
        loads += [PointLoad("all", (x, y), share * _FORCE, radius=a) for x, y, share, a in pattern.loads]
    return Case(
        Slab(plate.h, ((x0, y0), (x1, y0), (x1, y1), (x0, y1))),
        Concrete(plate.E, plate.poisson),
        Ground(plate.k, tensionless=False),
        tuple(loads),
        analysis=Analysis(self_weight=False, accuracy=ACCURACY),
        yield_moments=Yield(_MOMENT, _MOMENT),
    )


def _solve(pattern: Pattern, plate: Plate) -> tuple[float, float]:
    """The ratio, and its estimated error."""
    if pattern.shape == "corner":
        from ..analysis import analyse

        peak = analyse(model(pattern, plate)).combinations["all"].peaks["stress_top"]
        return peak.value * plate.h**2 / 6 / _FORCE, peak.error
    from ..collapse import collapse

    limit = collapse(model(pattern, plate)).combinations["all"]
    if not limit.load_factor:
        raise NoSolution(f"the yield analysis of {len(pattern.loads)} loads, {pattern.shape}, found no crack")
    return 2 * _MOMENT / (limit.load_factor * _FORCE), limit.error or 0.0
