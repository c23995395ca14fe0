"""A chart as plain data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Series:
    """A curve, broken wherever a value is NaN."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "marked", "dashed", "filled"] = "line"


@dataclass(frozen=True)
class Chart:
    """`notes` are labelled points and `rules` labelled upright lines. `downward` turns the y axis over."""

    title: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    subtitle: str = ""
    notes: Sequence[tuple[float, float, str]] = ()
    rules: Sequence[tuple[float, str]] = ()
    downward: bool = False
    log_x: bool = False
