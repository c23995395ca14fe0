"""Whether a case makes sense, whether it came from a file or was built in code."""

from __future__ import annotations

from collections.abc import Sequence

from ..case import Case
from ..errors import InputError
from ..findings import Findings, lines
from .criteria import review_criteria
from .fields import NOT_FINITE
from .life import review_life

__all__ = ["NOT_FINITE", "examine", "review"]


def review(case: Case) -> tuple[str, ...]:
    """The warnings about a case, those from reading its file among them. InputError lists every problem."""
    found = examine(case)
    if found.problems:
        raise InputError(*lines(found.problems))
    return tuple(dict.fromkeys((*case.origin.warnings, *lines(found.warnings))))


def examine(case: Case, joint_keys: Sequence[str] = ()) -> Findings:
    """Everything that is wrong or doubtful."""
    found = Findings()
    review_criteria(case, found)
    review_life(case, found)
    return found
