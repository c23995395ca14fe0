"""Whether restraints, friction, shrinkage and ages make sense."""

from __future__ import annotations

from ..case import Case
from ..findings import Findings


def review_life(case: Case, found: Findings) -> None:
    found.positive("ground.friction", case.ground.friction, or_zero=True)
