"""The whole analysis of a case."""

from __future__ import annotations

from ..fem.floor import Floor
from ..fem.results import CombinationResult, Progress, Results
from ..fem.static import solve_static
from ..mesh import threads
from ..model.actions import Actions, actions_of
from ..model.case import Case, Combination
from ..model.errors import NoSolution
from ..model.review import review

SIDE_BY_SIDE_BELOW = 5000
"""Coarse elements plus loads up to which combinations are solved at once; a large one needs the memory."""


def analyse(case: Case, progress: Progress | None = None) -> Results:
    """Solve every combination of the case to its accuracy.

    Raises InputError for a case that cannot be analysed, and NoSolution where there is no equilibrium.
    """
    warnings = [*case.origin.warnings, *review(case)]
    floor = Floor(case)
    combinations = case.all_combinations()
    actions = {combination.name: actions_of(case, combination) for combination in combinations}

    def solve(combination: Combination) -> CombinationResult:
        try:
            return solve_actions(floor, combination.name, actions[combination.name], progress)
        except NoSolution as error:
            raise NoSolution(f"combination {combination.name!r}: {error}") from None

    size = len(floor.mesh) + 20 * max(len(each.loads) for each in actions.values())
    solved = (
        threads.each(solve, combinations) if size < SIDE_BY_SIDE_BELOW else list(map(solve, combinations))
    )
    warnings += [warning for result in solved for warning in result.warnings]
    return Results(case, {result.name: result for result in solved}, tuple(dict.fromkeys(warnings)))


def solve_actions(floor: Floor, name: str, actions: Actions, progress: Progress | None) -> CombinationResult:
    return solve_static(floor, name, actions, progress)
