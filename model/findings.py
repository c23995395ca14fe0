"""Problems and warnings about a case, gathered so that the user sees them all at once."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field

MOST_SHOWN = 50


@dataclass
class Findings:
    """Each finding is a key, as the case file spells it and counted from 1, and a message."""

    problems: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[tuple[str, str]] = field(default_factory=list)

    def error(self, key: str, message: str) -> None:
        self.problems.append((key, message))

    def warn(self, key: str, message: str) -> None:
        self.warnings.append((key, message))

    def positive(self, key: str, value: float | None, *, or_zero: bool = False) -> None:
        """Record a problem if a value that is given is negative, or zero."""
        if value is not None and (value < 0 or (value == 0 and not or_zero)):
            self.error(key, "must not be negative" if or_zero else "must be greater than zero")


def lines(found: Iterable[tuple[str, str]], file: str = "") -> tuple[str, ...]:
    """Findings as sentences, without repeats, and no more of them than anyone would read."""
    unique = list(dict.fromkeys(found))
    if len(unique) > MOST_SHOWN:
        unique[MOST_SHOWN:] = [("", f"and {len(unique) - MOST_SHOWN:,} more")]
    return tuple(": ".join(filter(None, (file, key, message))) for key, message in unique)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The nearest of the known words as a question or, with none near, the list of them."""
    spelt = {name.lower(): name for name in known}
    near = difflib.get_close_matches(word.lower(), spelt, n=1)
    near = near or [name for name in spelt if name in word.lower().split("_")]
    if near:
        return f'did you mean "{spelt[near[0]]}"?'
    return "expected one of " + ", ".join(f'"{name}"' for name in list(spelt.values())[:30])
