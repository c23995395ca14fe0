"""A graded grid of four-node plates on nodal springs, as OpenSees and Pynite take it. No joints, no curl."""

from __future__ import annotations

import numpy as np
from ongrade.model.actions import actions_of
from ongrade.model.case import Case

from .grid import cells_of, footprints, grid_lines, load_on, peaks


class Lumped:
    """`area` and `force` are each node's share of the ground and of the loads, self-weight included."""

    def __init__(self, case: Case, **sizes: float) -> None:
        (self.combination,) = case.all_combinations()
        loads = footprints(actions_of(case, self.combination))
        self.case = case
        self.points, self.cells = cells_of(grid_lines(case, loads, **sizes))
        corners = self.points[self.cells]
        quarter = np.prod(corners[:, 2] - corners[:, 0], axis=1) / 4
        pressure = np.array([*(load[2] for load in loads), 0.0])[load_on(loads, corners.mean(axis=1))]
        pressure += case.concrete.unit_weight * case.slab.thickness
        self.area = np.bincount(self.cells.ravel(), quarter.repeat(4))
        self.force = np.bincount(self.cells.ravel(), (quarter * pressure).repeat(4))

    def document(self, w: np.ndarray, moments: np.ndarray) -> dict:
        """The results, from the nodes' deflections and each cell's moments at its four corners."""
        nodes = self.cells.ravel()
        means = np.stack([np.bincount(nodes, m) for m in moments.reshape(-1, 3).T]) / np.bincount(nodes)
        nearest = {p.name: np.hypot(*(self.points - p.at).T).argmin() for p in self.case.probes}
        result = {
            "peaks": peaks(self.case, w, means.T),
            "probes": {name: {"w": w[node]} for name, node in nearest.items()},
            "contact_fraction": self.area[w > 0].sum() / self.area.sum(),
        }
        return {"unknowns": 3 * len(w), "combinations": {self.combination.name: result}}
