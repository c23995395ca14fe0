"""How a clause refuses or warns."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ...model.errors import InputError

MPA = 1e6

_gathered: ContextVar[list[str] | None] = ContextVar("cautions", default=None)


class RangeWarning(UserWarning):
    """A formula was used outside the range that it was made for."""


def require(holds: bool, cause: str) -> None:
    if not holds:
        raise InputError(cause)


def positive(**values: float) -> None:
    for name, value in values.items():
        require(value > 0, f"{name} must be greater than zero, not {value:g}")


def not_negative(**values: float) -> None:
    for name, value in values.items():
        require(value >= 0, f"{name} must not be negative, and is {value:g}")


def caution(message: str) -> None:
    """Add to the innermost `cautions()` of this thread or, outside any, give a RangeWarning."""
    gathered = _gathered.get()
    if gathered is None:
        warnings.warn(message, RangeWarning, stacklevel=3)
    elif message not in gathered:
        gathered.append(message)


@contextmanager
def cautions() -> Iterator[list[str]]:
    """Gather the cautions given inside. Unlike `warnings.catch_warnings`, this is safe in threads."""
    gathered: list[str] = []
    token = _gathered.set(gathered)
    try:
        yield gathered
    finally:
        _gathered.reset(token)
