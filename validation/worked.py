"""Values read from the working of `check`."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from importlib.resources import files

from ..design.checking import check
from ..design.checks.results import Check, Figure, Verdict
from ..model.case import Case
from ..model.read import load


class WorkedCase:
    """Checks a case, or the example of that name, when its first value is asked for."""

    def __init__(self, case: Case | str) -> None:
        self.case = case

    @cached_property
    def verdict(self) -> Verdict:
        if isinstance(self.case, Case):
            return check(self.case, compare=False)
        return check(load(str(files("ongrade.cases") / f"{self.case}.toml")), compare=False)

    def value(self, case: str, name: str, position: str, symbol: str, of: str = "") -> Callable[[], float]:
        """A symbol of the working of the first such check whose subject ends in `of`."""

        def read() -> float:
            outcomes: tuple[Check | Figure, ...] = (*self.verdict.checks, *self.verdict.figures)
            return next(
                step.value
                for each in outcomes
                if (each.case, each.check, each.position) == (case, name, position)
                and each.subject.endswith(of)
                for step in reversed(each.working)
                if step.symbol == symbol
            )

        return read
