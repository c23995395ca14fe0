"""What holds a slab in plan, and how it ages. Times are in days from casting."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from .plan import Point, Points

FRICTION = {
    "double polythene": 0.5,
    "single polythene": 0.7,
    "sand": 0.9,
    "granular sub-base": 1.3,
    "washed sand and gravel": 1.6,
    "plastic soil": 1.7,
    "asphalt emulsion": 2.0,
    "asphalt": 3.2,
}
"""The usual coefficient of friction of a slab on each of these."""

SLIP = 1e-5
"""The movement that mobilises friction, where the case gives none. So little errs on the high side."""

LOADING_AGE = 28.0
"""The age from which a force acts, where its load gives none."""

Cement = Literal["slow", "normal", "rapid"]
Model = Literal["ceb-fip", "aci-209"]
ShrinkageModel = Literal["ceb-fip", "aci-209", "table"]
CreepMethod = Literal["step-by-step", "age-adjusted", "effective"]
Holds = Literal["both", "normal", "push", "x", "y"]


@dataclass(frozen=True)
class Restraint:
    """Something that holds the slab in plan: a wall along `line`, or a column `at` a point.

    A column holds the mean movement of its footprint, a `plate` or a circle of `radius`. `holds` is the
    direction: "normal" is across a line, and "push" is a wall that the slab can shrink away from. With no
    `stiffness` (per length of a line, or of the whole column) the restraint is rigid.
    """

    line: Points | None = None
    _: KW_ONLY
    at: Point | None = None
    plate: tuple[float, float] | None = None
    radius: float | None = None
    holds: Holds = "both"
    stiffness: float | None = None
    name: str = ""


@dataclass(frozen=True)
class Tie:
    """What crosses a joint and resists its movement in plan, elastically up to a limit.

    It is the case's own fibres or fabric (`type`), or bars of `diameter` at `spacing`. `stiffness` and
    `strength`, both per length of joint, replace the values worked out from those, or stand alone.
    """

    _: KW_ONLY
    type: Literal["fibres", "fabric"] | None = None
    diameter: float | None = None
    spacing: float | None = None
    fyk: float = 500e6
    stiffness: float | None = None
    strength: float | None = None


@dataclass(frozen=True)
class Life:
    """The ages to report, and the concrete's mix, curing and surroundings. Ratios are fractions.

    `model` gives strength, modulus and creep against age: by default that of a predicted shrinkage load, or
    else CEB-FIP. `creep` scales it to a final coefficient for loading at 28 days. `tensile_strength` is that
    at 28 days. `show` is the age of the peaks and fields, by default the one with the largest stress.
    The last five fields are used by ACI 209R alone.
    """

    ages: tuple[float, ...] = (7.0, 28.0, 90.0, 365.25, 1095.75, 3652.5)
    _: KW_ONLY
    humidity: float = 0.6
    curing: float = 7.0
    drying: Literal["top", "both"] = "top"
    cement: Cement = "normal"
    model: Model | None = None
    method: CreepMethod = "step-by-step"
    ageing_coefficient: float = 0.8
    creep: float | None = None
    tensile_strength: float | None = None
    show: float | None = None
    steam_cured: bool = False
    slump: float | None = None
    fines: float | None = None
    air: float | None = None
    cement_content: float | None = None
