"""Pynite: DKMQ quadrilaterals on springs that take no tension, with the in-plane freedoms fixed."""

from __future__ import annotations

import numpy as np
from ongrade.model.case import Case
from Pynite import FEModel3D

from .lumped import Lumped

CORNERS = ((-1, -1), (1, -1), (1, 1), (-1, 1))


def solve(case: Case, **sizes: float) -> dict:
    grid = Lumped(case, **sizes)
    E, nu = case.concrete.E, case.concrete.poisson
    model = FEModel3D()
    model.add_material("concrete", E, E / (2 * (1 + nu)), nu, 0.0)
    for node, (x, y) in enumerate(grid.points.tolist()):
        name = model.add_node(f"N{node}", x, y, 0.0)
        model.def_support(name, support_DX=True, support_DY=True, support_RZ=True)
        model.def_support_spring(name, "DZ", case.ground.k * grid.area[node], "-")
        model.add_node_load(name, "FZ", -grid.force[node])
    for cell, nodes in enumerate(grid.cells):
        model.add_quad(f"Q{cell}", *(f"N{node}" for node in nodes), case.slab.thickness, "concrete")
    model.analyze(check_stability=False)
    w = -np.array([node.DZ["Combo 1"] for node in model.nodes.values()])
    moments = np.array(
        [[quad.moment(*corner).ravel() for corner in CORNERS] for quad in model.quads.values()]
    )
    return grid.document(w, -moments)
