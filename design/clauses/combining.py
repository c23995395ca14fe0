"""Rules for combining loads by hand. All loads act downward; lengths in m, forces in N.

The rules take one group as sequences, or many groups at once as arrays with the members on the last axis.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .validity import positive, require

MERGE_WITHIN = 2.0
"""Loads closer than this many thicknesses act as one."""

CORNER_REACH = 1.5
"""A load adds to one in a corner up to this many l away."""


def _mean(forces: ArrayLike, values: ArrayLike) -> Any:
    weights = np.asarray(forces, dtype=float)
    total = weights.sum(axis=-1)
    require(bool(np.all(weights >= 0) and np.all(total > 0)), "loads that are combined must act downward")
    return (weights * np.asarray(values, dtype=float)).sum(axis=-1) / total


def mean_radius(forces: ArrayLike, radii: ArrayLike) -> Any:
    """The radius of each load of the equivalent equal pair or four: the load-weighted mean."""
    return _mean(forces, radii)


def equivalent_spacing(forces: ArrayLike, positions: ArrayLike) -> Any:
    """The spacing of the equal pair that keeps each side's first moment about the centroid.

    It is 2·ΣP|x − x̄|/ΣP, for loads at `positions` along a line.
    """
    x = np.asarray(positions, dtype=float)
    return 2 * _mean(forces, np.abs(x - np.expand_dims(_mean(forces, x), -1)))


def symmetric_four(forces: ArrayLike, x: ArrayLike, y: ArrayLike) -> tuple[Any, Any]:
    """The sides of the rectangle of four equal loads that stands for scattered loads at (x, y)."""
    return equivalent_spacing(forces, x), equivalent_spacing(forces, y)


def merged_radius(a: Any, spacing: Any, across: Any = 0.0) -> Any:
    """The radius of the one load that stands for two of radius a: that of the area πa² + 2a·spacing.

    Valid for loads closer than 2h. Four close loads, `spacing` by `across`, cover the same outline drawn
    round their rectangle: πa² + 2a(x + y) + xy. That extension is our own.
    """
    require(bool(np.all(a > 0) and np.all(spacing >= 0)), "merged loads need a radius and a spacing")
    return np.sqrt(a**2 + (2 * a * (spacing + across) + spacing * across) / np.pi)


def oval(x: float, y: float) -> tuple[float, float]:
    """The axes of the evenly loaded oval that stands for four loads on x by y. Sides within 2:1."""
    positive(x=x, y=y)
    require(max(x, y) <= 2 * min(x, y), "four loads act as an oval only with sides within 2:1")
    return 2 * x, 2 * y


def corner_load(forces: ArrayLike, distances: ArrayLike, l: float) -> Any:
    """The one load in a corner that stands for loads at `distances` from it: ΣP·max(0, 1 − x/1.5l)."""
    positive(l=l)
    shares = np.maximum(0, 1 - np.abs(np.asarray(distances, dtype=float)) / (CORNER_REACH * l))
    return (np.asarray(forces, dtype=float) * shares).sum(axis=-1)
