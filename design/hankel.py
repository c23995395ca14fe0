"""The exact solution for a load on a circle, on an infinite plate on bonded ground. SI units.

In the Hankel transform w̃ = q̃/(k + 1/(1/Dξ⁴ + 1/Sξ²)). The rotations are the gradient of a potential with
φ̃ = q̃/D(ξ² + s₁)(ξ² + s₂), where s₁ and s₂ are `Plate.roots`, and w = φ − (D/S)∇²φ. Partial fractions
invert both into modified Bessel functions of r√s. It holds for a Mindlin or a thin plate and any footprint.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..fem.plate import Plate


class Axisymmetric(NamedTuple):
    """Deflection, and the moments that stress the radial and the tangential direction."""

    w: float
    radial: float
    tangential: float


def circular_load(plate: Plate, force: float, a: float, r: float = 0.0) -> Axisymmetric:
    """The plate at distance r from the centre of a force spread evenly over a circle of radius a."""
    from scipy.special import iv, kv

    s = np.array(plate.roots)
    root = np.sqrt(s)
    z, x = root * a, root * r
    # g solves (s − ∇²)g = 1 under the load and 0 outside it; `hoop` is g′/r.
    if r < a:
        laplacian = -z * kv(1, z) * iv(0, x)
        g = (1 + laplacian) / s
        hoop = -z * kv(1, z) * (iv(1, x) / x if r else 0.5)
    else:
        laplacian = z * iv(1, z) * kv(0, x)
        g = laplacian / s
        hoop = -z * iv(1, z) * kv(1, x) / x
    weights = force / (math.pi * a**2) * np.array([1, -1]) / (s[1] - s[0])
    nu = plate.poisson
    terms = (
        g / plate.D - laplacian / plate.S,
        (1 - nu) * hoop - laplacian,
        -(1 - nu) * hoop - nu * laplacian,
    )
    return Axisymmetric(*(float((weights @ term).real) for term in terms))
