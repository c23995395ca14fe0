"""In-plane restraints, and the ages at which a slab is loaded and reported."""

from __future__ import annotations

from dataclasses import dataclass

from .plan import Points


@dataclass(frozen=True)
class Restraint:
    """A line along which the slab cannot move in plan."""

    line: Points


@dataclass(frozen=True)
class Life:
    """The ages to report, in days."""

    ages: tuple[float, ...] = ()
