"""Hetényi's (1946) beam on an elastic foundation, for long line and strip loads on a slab. SI units.

Each function takes the characteristic λ. Design guides use the beam's, `Plate.lam`; with `plate_lambda` the
formulas are exact for a thin plate on bonded ground. Moments are per unit width, sagging positive.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from ..fem.plate import Plate


class Strip(NamedTuple):
    """The ground pressure k·w and the moment at one place."""

    pressure: float
    moment: float


def plate_lambda(plate: Plate) -> float:
    """λ = (k/4D)^¼, for a plate in cylindrical bending."""
    return (plate.k / (4 * plate.D)) ** 0.25


def _waves(lam: float, x: float) -> tuple[float, float]:
    decay = math.exp(-lam * abs(x))
    return decay * math.cos(lam * x), decay * math.sin(lam * abs(x))


def line_load(lam: float, p: float, x: float = 0.0) -> Strip:
    """At x from a line load p far from any edge. Under it kw = pλ/2 and m = p/4λ."""
    cos, sin = _waves(lam, x)
    return Strip(p * lam / 2 * (cos + sin), p / (4 * lam) * (cos - sin))


def edge_line_load(lam: float, p: float, x: float = 0.0) -> Strip:
    """At x from a free edge that carries a line load p. There kw = 2pλ; at π/4λ, m = −0.3224p/λ."""
    cos, sin = _waves(lam, x)
    return Strip(2 * p * lam * cos, -p / lam * sin)


def strip_load(lam: float, q: float, start: float, end: float, x: float = 0.0) -> Strip:
    """At x, under a pressure q between `start` and `end`, far from any edge."""
    pressure = moment = 0.0
    for reach in (x - start, end - x):
        cos, sin = _waves(lam, reach)
        side = math.copysign(q, reach)
        pressure += side * (1 - cos) / 2
        moment += side * sin / (4 * lam**2)
    return Strip(pressure, moment)


def critical_aisle(lam: float) -> tuple[float, float]:
    """The widths that hog the aisle most: the aisle, π/2λ, and the loaded strip each side of it, π/λ.

    Some texts give the aisle as π/4λ, which is its half-width.
    """
    return math.pi / (2 * lam), math.pi / lam


def aisle_moment(lam: float, q: float) -> float:
    """The hogging moment in the middle of the `critical_aisle`, as a positive number: 0.168q/λ²."""
    aisle, strip = critical_aisle(lam)
    return -2 * strip_load(lam, q, aisle / 2, aisle / 2 + strip).moment
