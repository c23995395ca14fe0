"""The finite-element solution behind any kind of result."""

from __future__ import annotations

from ..fem.results import Results
from ..model.case import Case
from .document import Documented


def solved(result: Results | Documented | Case) -> Results:
    """What can be drawn of `result`. Where nothing was solved, that is its case with no combinations."""
    if isinstance(result, Results):
        return result
    if isinstance(result, Case):
        return Results(result, {})
    return getattr(result, "analysis", None) or Results(result.case, {})
