"""OpenSeesPy: MITC4 shells on springs that take no tension, with the in-plane freedoms fixed."""

from __future__ import annotations

import numpy as np
import openseespy.opensees as ops
from ongrade.model.case import Case

from .lumped import Lumped

_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
GAUSS_TO_CORNERS = np.prod(1 + np.sqrt(3) * _CORNERS[:, None] * _CORNERS, axis=-1) / 4


def solve(case: Case, *, system: str, settled: float, **sizes: float) -> dict:
    """Contact has settled when no node is out of balance by more than `settled` of the whole load."""
    grid = Lumped(case, **sizes)
    count = len(grid.points)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section(
        "ElasticMembranePlateSection", 1, case.concrete.E, case.concrete.poisson, case.slab.thickness, 0.0
    )
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node, (x, y) in enumerate(grid.points.tolist()):
        ops.node(node, x, y, 0.0)
        ops.node(count + node, x, y, 0.0)
        # `sp` holds a freedom as `fix` does, without searching all the earlier ones.
        for freedom in (1, 2, 6):
            ops.sp(node, freedom, 0.0)
        for freedom in range(1, 7):
            ops.sp(count + node, freedom, 0.0)
        ops.uniaxialMaterial("ENT", node, case.ground.k * grid.area[node])
        ops.element("zeroLength", len(grid.cells) + node, count + node, node, "-mat", node, "-dir", 3)
        ops.load(node, 0.0, 0.0, -grid.force[node], 0.0, 0.0, 0.0)
    for cell, nodes in enumerate(grid.cells.tolist()):
        ops.element("ShellMITC4", cell, *nodes, 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormUnbalance", settled * grid.force.sum(), 50, 0, 0)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1):
        raise RuntimeError("the contact did not settle")
    w = -np.array([ops.nodeDisp(node, 3) for node in range(count)])
    stresses = np.array([ops.eleResponse(cell, "stresses") for cell in range(len(grid.cells))])
    return grid.document(w, -GAUSS_TO_CORNERS @ stresses.reshape(-1, 4, 8)[:, :, 3:6])
