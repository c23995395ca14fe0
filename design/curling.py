"""Curling of a slab whose free strain varies linearly through its depth. SI units.

`curl` is the free shortening of the top face less that of the bottom: α·ΔT with the top cooler, or the
difference in drying shrinkage. Stresses are at the top, tension positive.
"""

from __future__ import annotations

import math

from ..fem.plate import Plate

DAY_GRADIENT = (55.0, 77.0)
"""The usual range of top less bottom temperature by day, in K per metre of depth."""

NIGHT_GRADIENT = (-27.5, -38.5)
"""By night it is half as large, and reversed."""

DRYING_GRADIENT = (1.5e-3, 2e-3)
"""The usual range of `curl` from drying, per metre of depth."""


def restrained_stress(E: float, poisson: float, curl: float, creep: float = 0.0) -> float:
    """A slab held flat: σ = E/(1 + φ)·curl/2(1 − ν), with φ the creep coefficient."""
    return E / (1 + creep) * curl / (2 * (1 - poisson))


def free_rise(curl: float, length: float, h: float) -> float:
    """How far the ends of a length L stand above its middle, with no weight or restraint: curl·L²/8h."""
    return curl * length**2 / (8 * h)


def bradbury_coefficient(length: float, l: float) -> float:
    """Bradbury's (1938) C: the stress in the middle of a strip on bonded ground, over that of one held flat.

    With x = L/(l√8), C = 1 − 2·cos x·cosh x·(tan x + tanh x)/(sin 2x + sinh 2x). Exact for a thin strip.
    """
    x = min(length / (l * math.sqrt(8)), 50.0)  # C is 1 to all digits long before cosh overflows
    relief = math.sin(x) * math.cosh(x) + math.cos(x) * math.sinh(x)
    return 1 - 2 * relief / (math.sin(2 * x) + math.sinh(2 * x))


def bradbury(plate: Plate, curl: float, x: float, y: float) -> tuple[float, float]:
    """σx and σy at the centre of a panel x by y on bonded ground: σx = E·curl·(Cx + νCy)/2(1 − ν²).

    It adds two strips, which leaves moments on the panel's free edges, so it is an approximation.
    """
    nu = plate.poisson
    cx, cy = bradbury_coefficient(x, plate.l), bradbury_coefficient(y, plate.l)
    scale = plate.E * curl / (2 * (1 - nu**2))
    return scale * (cx + nu * cy), scale * (cy + nu * cx)
