"""The slab before its loads rise: elastic, under self-weight and curling."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..contact import Runaway, Tangent, settle
from ..floor import Floor
from ..ground import Springs
from ..slab import SlabOperator
from ..stability import overturning, require_support
from ..stages import with_modulus

TRACE = 10.0
"""The force in N, shared out as the loads are, that sets a weightless slab on the ground."""


@dataclass(frozen=True)
class Curling:
    """Free shortening of the top less the bottom. The `lasting` part came first, and crept to `modulus`."""

    brief: float = 0.0
    lasting: float = 0.0
    modulus: float = 0.0


def at_rest(
    floor: Floor,
    slab: SlabOperator,
    springs: Springs,
    weight: np.ndarray,
    raised: np.ndarray,
    curling: Curling,
) -> tuple[np.ndarray, np.ndarray]:
    """The displacements, and the resultants that the slab would have without them."""
    space, curled = slab.space, bool(curling.brief or curling.lasting)
    require_support(floor, space, weight if floor.unit_weight else raised, curled)
    restrained = slab.restrained(curling.brief)
    if not floor.unit_weight:
        if not (curled or space.mesh.gap.any()):
            return np.zeros((space.count, 3)), restrained
        if springs.tensionless and raised.any():
            weight = raised * TRACE / abs(raised).sum()

    def settled(operator: SlabOperator, locked: np.ndarray) -> np.ndarray:
        load = -operator.balancing(locked)
        load[:, 0] += weight
        try:
            return settle(Tangent(operator, springs), load, None, 1e-7)
        except Runaway as runaway:
            raise overturning(space, runaway.u) from None

    if curling.lasting:
        crept = with_modulus(floor, curling.modulus).operator(space)
        drying = crept.restrained(curling.lasting)
        u = settled(crept, drying)
        restrained += drying + crept.resultants(u) - slab.resultants(u)
    return settled(slab, restrained), restrained
