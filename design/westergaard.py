"""Westergaard's and Ioannides's formulas for one load on a large thin slab on bonded ground. SI units.

`force` is the load P and `a` the radius of its footprint. The interior and edge formulas are the first
terms of exact series in a/l, good to 0.5 % up to about a/l = 0.15; the corner formulas are approximations.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from ..fem.plate import Plate


class Response(NamedTuple):
    """The largest tensile stress and the largest deflection."""

    stress: float
    deflection: float


def equivalent_radius(a: float, h: float) -> float:
    """Westergaard's (1926) radius for a small footprint on a thick slab.

    b = √(1.6a² + h²) − 0.675h below a = 1.724h, and a above.
    """
    return math.sqrt(1.6 * a**2 + h**2) - 0.675 * h if a < 1.724 * h else a


def interior(plate: Plate, force: float, a: float, *, small_area: bool = False) -> Response:
    """A circle far from any edge; the stress is at the bottom.

    σ = 3(1 + ν)P/2πh²·(ln(l/b) + 0.6159) and w = P/8kl²·[1 + (a/l)²(ln(a/2l) − 0.673)/2π].
    Plate theory has b = a; `small_area` takes the `equivalent_radius`.
    """
    h, l = plate.h, plate.l
    b = equivalent_radius(a, h) if small_area else a
    return Response(
        3 * (1 + plate.poisson) * force / (2 * math.pi * h**2) * (math.log(l / b) + 0.6159),
        force / (8 * plate.k * l**2) * (1 + (a / l) ** 2 * (math.log(a / (2 * l)) - 0.673) / (2 * math.pi)),
    )


def interior_chart(a_over_l: float) -> float:
    """m/P = 0.104 − 0.08·ln(2a/l): the interior formula with ν = 0, as design charts draw it."""
    return 0.104 - 0.08 * math.log(2 * a_over_l)


def edge(plate: Plate, force: float, a: float) -> Response:
    """A circle that touches a free edge (Westergaard 1948); the stress is at the bottom, along the edge.

    σ = F[ln(Eh³/100ka⁴) + 1.84 − 4ν/3 + (1 − ν)/2 + 1.18(1 + 2ν)a/l], F = 3(1 + ν)P/π(3 + ν)h², and
    w = P√((2 + 1.2ν)/Eh³k)·[1 − (0.76 + 0.4ν)a/l].
    """
    nu, ratio = plate.poisson, a / plate.l
    return _edge(
        plate, force, a, 1.84 + (1 - nu) / 2 + 1.18 * (1 + 2 * nu) * ratio, (0.76 + 0.4 * nu) * ratio
    )


def edge_semicircle(plate: Plate, force: float, a: float) -> Response:
    """A semicircle with its diameter on a free edge (Westergaard 1948).

    As `edge`, with σ = F[ln(Eh³/100ka⁴) + 3.84 − 4ν/3 + (1 + 2ν)a/2l] and [1 − (0.323 + 0.17ν)a/l] in w.
    """
    nu, ratio = plate.poisson, a / plate.l
    return _edge(plate, force, a, 3.84 + (1 + 2 * nu) * ratio / 2, (0.323 + 0.17 * nu) * ratio)


def _edge(plate: Plate, force: float, a: float, stress_terms: float, relief: float) -> Response:
    nu, rigidity = plate.poisson, plate.E * plate.h**3
    factor = 3 * (1 + nu) * force / (math.pi * (3 + nu) * plate.h**2)
    return Response(
        factor * (math.log(rigidity / (100 * plate.k * a**4)) - 4 * nu / 3 + stress_terms),
        force * math.sqrt((2 + 1.2 * nu) / (rigidity * plate.k)) * (1 - relief),
    )


def corner(plate: Plate, force: float, a: float) -> Response:
    """A circle that touches both edges of a free corner (Westergaard 1926); the stress is at the top.

    σ = 3P/h²·[1 − (a√2/l)^0.6] and w = P/kl²·(1.1 − 0.88a√2/l). Both are below the plate's true answer.
    """
    ratio = a * math.sqrt(2) / plate.l
    return _corner(plate, force, 1 - ratio**0.6, 1.1 - 0.88 * ratio)


def ioannides_corner(plate: Plate, force: float, side: float) -> Response:
    """A square of side c in a free corner: the fit to finite elements by Ioannides and others (1985).

    σ = 3P/h²·[1 − (c/l)^0.72] and w = P/kl²·(1.205 − 0.69c/l). For a circle take c = a√π.
    """
    ratio = side / plate.l
    return _corner(plate, force, 1 - ratio**0.72, 1.205 - 0.69 * ratio)


def _corner(plate: Plate, force: float, stress_factor: float, deflection_factor: float) -> Response:
    if stress_factor <= 0:
        raise ValueError("the corner formulas need a footprint well under the radius of relative stiffness")
    return Response(
        3 * force / plate.h**2 * stress_factor, force / (plate.k * plate.l**2) * deflection_factor
    )
