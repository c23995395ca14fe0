"""The two ways in which ongrade declines to give an answer."""


class OngradeError(Exception):
    """An error whose message is meant for the user."""


class InputError(OngradeError, ValueError):
    """The case cannot be analysed as given (exit status 2). Each problem names its key and cause."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class NoSolution(OngradeError):
    """The slab has no equilibrium, or the solver did not reach it (exit status 3)."""
