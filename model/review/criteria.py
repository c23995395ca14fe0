"""Whether the section and the design settings make sense."""

from __future__ import annotations

from ..case import Case
from ..findings import Findings


def review_criteria(case: Case, found: Findings) -> None:
    if case.fabric is not None:
        found.positive("fabric.area", case.fabric.area)
