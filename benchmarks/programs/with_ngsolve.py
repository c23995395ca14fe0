"""NGSolve: the Mindlin plate on high-order elements, condensed, with Newton's method on the contact set.

The solver is its sparse Cholesky, which keeps its ordering from one contact step to the next.
Combinations with the same loads share a mesh and a plate.
"""

from __future__ import annotations

import os
from contextlib import nullcontext

import ngsolve as ng
import numpy as np
from ongrade.model.actions import actions_of
from ongrade.model.case import Case

from . import ngsolve_meshes
from .grid import JOINT_WIDTH, footprints, joints_across, peaks

LATTICE = np.linspace(0, 1, 7)


def solve(
    case: Case, *, mesh: str, order: int, settled: float, threads: bool = False, **sizes: float
) -> dict:
    """Contact has settled when a step moves no node by more than `settled` of the largest deflection."""
    ng.SetNumThreads(os.cpu_count() if threads else 1)
    plates, results = {}, {}
    with ng.TaskManager() if threads else nullcontext():
        for combination in case.all_combinations():
            actions = actions_of(case, combination)
            loads = footprints(actions)
            if loads not in plates:
                plates[loads] = Plate(case, loads, getattr(ngsolve_meshes, mesh)(case, loads, **sizes), order)
            plates[loads].settle(actions.curl, settled)
            results[combination.name] = plates[loads].results(actions.curl)
    return {"unknowns": max(plate.space.ndof for plate in plates.values()), "combinations": results}


class Plate:
    def __init__(self, case: Case, loads: tuple, mesh: ng.Mesh, order: int) -> None:
        self.case, self.mesh, self.slab = case, mesh, mesh.Materials("slab.*")
        h, E, nu = case.slab.thickness, case.concrete.E, case.concrete.poisson
        self.D = E * h**3 / (12 * (1 - nu**2))
        deflections = ng.H1(mesh, order=order)
        self.space = deflections * ng.VectorH1(mesh, order=order, definedon=self.slab)
        self.solution, self.last = ng.GridFunction(self.space), ng.GridFunction(deflections)
        (w, turn), (v, vary) = self.space.TnT()
        on_slab = ng.dx(definedon=self.slab)

        work = -ng.InnerProduct(self.moment(turn), ng.Grad(vary))
        work += 5 / 6 * E / (2 * (1 + nu)) * h * (ng.grad(w) - turn) * (ng.grad(v) - vary)
        work += ng.IfPos(-self.last, 0, case.ground.k) * w * v
        self.form = ng.BilinearForm(self.space, symmetric=True, symmetric_storage=True, condense=True)
        self.form += work.Compile() * on_slab
        for axis in (0, 1):
            for i, stiffness in enumerate(joints_across(case, axis).values()):
                work = stiffness * JOINT_WIDTH * ng.grad(w)[axis] * ng.grad(v)[axis]
                self.form += work * ng.dx(f"joint{axis}_{i}")
        self.factor = None

        pressure = mesh.MaterialCF({f"slab{i}": load[2] for i, load in enumerate(loads)}, default=0)
        self.weight = ng.LinearForm((pressure + case.concrete.unit_weight * h) * v * on_slab).Assemble()
        self.unit_curl = ng.LinearForm(-self.D * (1 + nu) / h * ng.div(vary) * on_slab).Assemble()

    def moment(self, turn: ng.CF, curl: float = 0.0) -> ng.CF:
        nu, bend = self.case.concrete.poisson, ng.Grad(turn)
        free = (1 + nu) * curl / self.case.slab.thickness
        return -self.D * ((1 - nu) * ng.Sym(bend) + (nu * ng.Trace(bend) + free) * ng.Id(2))

    def settle(self, curl: float, settled: float) -> None:
        form, solution = self.form, self.solution.vec
        force = (self.weight.vec + curl * self.unit_curl.vec).Evaluate()
        last, new = self.last.vec.FV().NumPy(), self.solution.components[0].vec.FV().NumPy()
        last[:] = 0
        nodes = slice(self.mesh.nv)
        for step in range(50):
            form.Assemble()
            if self.factor is None:
                self.factor = form.mat.Inverse(self.space.FreeDofs(True), inverse="sparsecholesky")
            else:
                self.factor.Update()
            solution.data = self.factor * (force + form.harmonic_extension_trans * force).Evaluate()
            solution.data += form.harmonic_extension * solution
            solution.data += form.inner_solve * force
            nothing_lifts = step == 0 and new[nodes].min() > 0
            if nothing_lifts or abs(new - last)[nodes].max() <= settled * abs(new[nodes]).max():
                return
            last[:] = new
        raise RuntimeError("the contact did not settle")

    def results(self, curl: float) -> dict:
        w, turn = self.solution.components
        m = self.moment(turn, curl)
        fields = ng.CF((w, m[0, 0], m[1, 1], m[0, 1])).Compile()
        square = [(x, y) for x in LATTICE for y in LATTICE]
        lattices = {ng.QUAD: square, ng.TRIG: [point for point in square if sum(point) < 1.001]}
        rules = {shape: ng.IntegrationRule(at, [0] * len(at)) for shape, at in lattices.items()}
        samples = fields(self.mesh.MapToAllElements(rules, self.slab))
        area = np.prod(np.max(self.case.slab.outline, axis=0))
        return {
            "peaks": peaks(self.case, samples[:, 0], samples[:, 1:]),
            "probes": {
                probe.name: dict(zip(("w", "mx", "my", "mxy"), fields(self.mesh(*probe.at)), strict=True))
                for probe in self.case.probes
            },
            "contact_fraction": ng.Integrate(ng.IfPos(w, 1, 0), self.mesh, order=16) / area,
        }
