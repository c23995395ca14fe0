"""A floor and what stands on it, as frozen data in m, N, Pa, K and radians."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from .criteria import Design, Fabric, Fibres, Yield
from .life import Life, Restraint, Tie
from .loads import Load
from .plan import Point, Points


@dataclass(frozen=True)
class SlabZone:
    """Part of the slab with its own thickness. Where zones overlap, the later one holds."""

    outline: Points
    thickness: float


@dataclass(frozen=True)
class UserMesh:
    """A user's own triangles, in plan coordinates. Refinement starts from them."""

    points: Points
    triangles: tuple[tuple[int, int, int], ...]


@dataclass(frozen=True)
class Slab:
    """The slab's plan and thickness. Curves are given as polygons."""

    thickness: float
    outline: Points
    openings: tuple[Points, ...] = ()
    zones: tuple[SlabZone, ...] = ()
    mesh: UserMesh | None = None

    @classmethod
    def rectangle(cls, x: float, y: float, thickness: float) -> Slab:
        """A slab x by y with one corner at the origin."""
        return cls(thickness, ((0.0, 0.0), (x, 0.0), (x, y), (0.0, y)))


@dataclass(frozen=True)
class Concrete:
    """Elastic constants, and the strengths that design checks need."""

    E: float
    poisson: float = 0.2
    unit_weight: float = 24e3
    thermal_expansion: float = 10e-6
    fck: float | None = None
    fctk: float | None = None
    flexural_strength: float | None = None


@dataclass(frozen=True)
class GroundZone:
    """Ground with another k (zero is a void, None keeps the floor's) or a gap under the slab."""

    outline: Points
    k: float | None = None
    gap: float = 0.0


@dataclass(frozen=True)
class Ground:
    """Winkler springs of modulus k, in N/m³. Where zones overlap, the later one holds."""

    k: float
    tensionless: bool = True
    zones: tuple[GroundZone, ...] = ()
    friction: float | None = None
    slip: float | None = None


@dataclass(frozen=True)
class Dowels:
    """Round steel dowels across a joint that stands `opening` wide."""

    diameter: float
    spacing: float
    opening: float
    E: float = 200e9
    support_modulus: float = 407e9
    fyk: float = 500e6


@dataclass(frozen=True)
class Joint:
    """A joint along a polyline, given by one of `stiffness`, `lte`, `load_transfer`, `dowels`, `type`.

    `lte` and `load_transfer` are fractions. `rotational_stiffness` is N·m per metre per radian.
    In plan it opens freely or against its `tie`, and closes by `expansion_gap` before its faces bear.
    """

    line: Points
    stiffness: float | None = None
    lte: float | None = None
    load_transfer: float | None = None
    dowels: Dowels | None = None
    type: Literal["free", "sawn", "dowelled"] | None = None
    rotational_stiffness: float = 0.0
    tie: Tie | None = None
    expansion_gap: float = 0.0


@dataclass(frozen=True)
class Combination:
    """Load cases that act together, each with its factor."""

    name: str
    factors: Mapping[str, float]


@dataclass(frozen=True)
class Probe:
    """A named point at which results are reported."""

    name: str
    at: Point


@dataclass(frozen=True)
class Analysis:
    """Settings of the analysis. `accuracy` is a fraction of the largest peak of each kind."""

    self_weight: bool = True
    theory: Literal["mindlin", "thin"] = "mindlin"
    accuracy: float = 0.01


@dataclass(frozen=True)
class Origin:
    """Where a case came from, for the report: the file, its text, defaults assumed and warnings."""

    name: str = ""
    text: str = ""
    assumed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    reading_warnings: tuple[str, ...] = ()  # those that only the files show, and no review of the case can


@dataclass(frozen=True)
class Case:
    """Everything that an analysis or a check needs. `units` and `plan_unit` affect display only."""

    slab: Slab
    concrete: Concrete
    ground: Ground
    loads: tuple[Load, ...] = ()
    joints: tuple[Joint, ...] = ()
    combinations: tuple[Combination, ...] = ()
    probes: tuple[Probe, ...] = ()
    analysis: Analysis = Analysis()
    title: str = ""
    units: Literal["metric", "us"] = "metric"
    plan_unit: str = "m"
    fibres: Fibres | None = None
    fabric: Fabric | None = None
    design: Design | None = None
    yield_moments: Yield | None = None
    restraints: tuple[Restraint, ...] = ()
    life: Life | None = None
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    def all_combinations(self) -> tuple[Combination, ...]:
        """The combinations given; with none, each load case under its own name."""
        if self.combinations:
            return tuple(self.combinations)
        names = dict.fromkeys(load.case for load in self.loads)
        return tuple(Combination(name, {name: 1.0}) for name in names) or (Combination("self-weight", {}),)
