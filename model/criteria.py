"""What a design check needs beyond the analysis: the section and the method."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Fibres:
    """Steel fibres, by `re3` (a fraction), by residual strengths, or by dosage (kg/m³) and size."""

    re3: float | None = None
    residual: tuple[float, float, float, float] | None = None
    dosage: float | None = None
    length: float | None = None
    diameter: float | None = None


@dataclass(frozen=True)
class Fabric:
    """Bottom fabric: steel area per unit width, at `depth` from the top face."""

    area: float
    depth: float
    fyk: float = 500e6


@dataclass(frozen=True)
class Design:
    """The method of `ongrade check`, and its settings."""

    method: str


@dataclass(frozen=True)
class Yield:
    """Moment capacities per unit width for the yield analysis. Those not given come from the section."""

    sagging: float | None = None
    hogging: float | None = None
