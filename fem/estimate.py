"""Peaks and probes, their errors, and where the mesh must be finer.

The same mesh is solved with elements of two orders. Their difference is the error of the lower order, and
so a cautious measure of the higher. With e that measure at each point, the true peak of a field v lies
between max(v − e) and max(v + e): only points that could be the peak need to be accurate.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..mesh.refine import demands
from ..mesh.search import touching
from ..model.plan import SNAP
from . import lagrange
from .averaging import Corners
from .fields import MEMBRANE, Fields
from .floor import Floor
from .layer import Layer
from .results import Peak

TRUST = 0.6
"""The error of the higher order is taken as this share of the difference between the two."""

TIP = 0.13
"""At a singular corner both orders fall short alike, by up to this share times √(size/length) at a
joint's tip, and by less where the concrete fills less of a turn."""

INNER = 0.3
JUMP = 1.0
POWER = 0.6
LAYER = 1.5
AIM = 0.6
"""Refinement aims at this share of the accuracy, so that one more round is usually the last."""

PROBED = ("w", "mx", "my", "mxy", "qx", "qy", *MEMBRANE, "stress_bottom", "stress_top", "ground_pressure")
_FACES = ("stress_bottom", "stress_top")
_SAMPLES, _CLOSE_UP = lagrange.lattice(6), lagrange.lattice(36)


@dataclass(frozen=True)
class _Doubt:
    """Points in `elements` whose error is `excess` times what is aimed at.

    `smooth` errors come from afar; `layer` errors come from a boundary layer.
    """

    elements: np.ndarray
    at: np.ndarray
    excess: np.ndarray
    smooth: np.ndarray
    layer: np.ndarray


class Estimate:
    """What the solution `fine` says, judged against `coarse`. `errors` has each peak's and each probe's."""

    def __init__(self, floor: Floor, fine: Fields, coarse: Fields) -> None:
        self.floor, self.fine, self.coarse, self.mesh = floor, fine, coarse, fine.mesh
        self.aim = AIM * floor.case.analysis.accuracy
        self.corners = Corners(self.mesh, floor.corners)
        self.layer = Layer(floor, fine, 6)
        self.peaks: dict[str, Peak] = {}
        self.probes: dict[str, dict[str, float]] = {}
        self.errors: dict[str, float] = {}
        self.warnings: list[str] = []
        self._doubts: list[_Doubt] = []
        self._corner_excess = np.zeros(len(self.corners))

        names = ("w", *_FACES, "ground_pressure")
        values, lower = fine.sampled(names, _SAMPLES), coarse.sampled(names, _SAMPLES)
        change = {name: values[name] - lower[name] for name in names}
        means = {face: self.corners.means(fine, face) for face in _FACES}
        self._jumps = {face: self._jump(values[face][:, :3]) for face in _FACES}
        for face in _FACES:
            self.corners.blank(values[face], _SAMPLES)
        self.scales = self._scales(values, means)
        self.peaks["w_max"] = self._peak("w", 1, values["w"], change["w"])
        self.peaks["w_min"] = self._peak("w", -1, -values["w"], change["w"])
        for name in names[1:]:
            self.peaks[name] = self._peak(name, 1, values[name], change[name])
        for face in _FACES if len(self.corners) else ():
            self.peaks[face] = self._with_corners(face, means[face])
        for name, peak in self.peaks.items():
            self.errors[name] = max(peak.error, peak.elsewhere.error if peak.elsewhere else 0)
        if floor.case.probes:
            self._probe()

    @property
    def error(self) -> float:
        return max(self.errors.values())

    def _scales(self, values: dict[str, np.ndarray], means: dict[str, np.ndarray]) -> dict[str, float]:
        """The largest peak of each kind; for a slab that does not bend, a stress well above rounding."""
        w, pressure = (max(float(abs(values[name]).max()), 1e-30) for name in ("w", "ground_pressure"))
        h, span = self.mesh.thickness.min(), np.ptp(self.mesh.points, axis=0).max()
        noise = (
            1e-3 * pressure * (self.floor.l / h) ** 2 + 1e-6 * self.floor.case.concrete.E * h * w / span**2
        )
        stress = max(
            noise, *(values[face].max() for face in _FACES), *(means[face].max(initial=0) for face in _FACES)
        )
        if "nx" in self.fine.nodal:  # a slab in compression may have next to no tension
            stress = max(
                stress,
                *(0.1 * abs(self.fine.nodal[n].mean(axis=1) / self.mesh.thickness).max() for n in MEMBRANE),
            )
        return {"w": w, "ground_pressure": pressure, **dict.fromkeys(_FACES, float(stress))}

    def _jump(self, values: np.ndarray) -> np.ndarray:
        """How far each element's value at its corners is from the mean there, in which small elements lead."""
        mesh = self.mesh
        vertex = mesh.topology.vertex
        if np.ptp(mesh.thickness):  # stresses jump by right where the thickness does
            levels, level = np.unique(mesh.thickness, return_inverse=True)
            vertex = vertex * len(levels) + level[:, None]
        weight = np.repeat(mesh.sizes**-2, 3)
        total, weights = (np.bincount(vertex.ravel(), each) for each in (weight * values.ravel(), weight))
        return abs(values - total[vertex] / weights[vertex])

    def _peak(self, name: str, sign: int, values: np.ndarray, change: np.ndarray) -> Peak:
        """The largest of `values`, which are `sign` times the field at the samples."""
        scale, tops = self.scales[name], values.max(axis=1)
        spread = np.sqrt(np.einsum("es,es->e", change, change) / change.shape[1])
        missed = np.zeros(len(tops))
        if name in _FACES:
            np.maximum.at(missed, self.layer.elements, self.layer.errors[name].max(axis=1))
        # Only elements that may hold the peak need a second look; √28 rms bounds any one sample.
        bound = np.maximum(TRUST * 5.3 * spread, missed)
        if name in _FACES:
            bound = np.maximum(bound, JUMP * self._jumps[name].max(axis=1))
        rows = np.flatnonzero(tops + bound >= (tops - bound).max())
        v, difference = values[rows], change[rows]
        error = TRUST * np.maximum(abs(difference), spread[rows, None])
        layer = np.zeros_like(error)
        if name in _FACES:
            layer += INNER * missed[rows, None]
            row = np.minimum(np.searchsorted(rows, self.layer.elements), len(rows) - 1)
            own = rows[row] == self.layer.elements
            np.maximum.at(layer, (row[own, None], self.layer.samples[own]), self.layer.errors[name][own])
            error = np.maximum(error, layer)
            error[:, :3] = np.maximum(error[:, :3], JUMP * self._jumps[name][rows])
        high, low = (v + error).max(), (v - error).max()
        row, sample = np.nonzero((v + error >= low) & (error > self.aim * scale))
        if len(row):
            elements = rows[row]
            smooth = (abs(difference.mean(axis=1)) > 0.7 * spread[rows])[row]
            at = self.mesh.position(elements, _SAMPLES[sample])
            excess, thin = error[row, sample] / (self.aim * scale), layer[row, sample] > self.aim * scale
            self._doubts.append(_Doubt(elements, at, excess, smooth & ~thin, thin))

        best = np.flatnonzero(tops >= tops.max() - 0.05 * scale)
        best = best[np.argsort(-tops[best])[: max(16, len(tops) // 30)]]
        close = sign * self.fine.everywhere(name, _CLOSE_UP, best)
        if name in _FACES:
            self.corners.blank(close, _CLOSE_UP, best)
        row, column = np.unravel_index(close.argmax(), close.shape)
        at = self._plan(self.mesh.position(best[row], _CLOSE_UP[column]))
        return Peak(
            sign * float(close[row, column]) + 0.0, at, float(max(high - v.max(), v.max() - low) / scale)
        )

    def _plan(self, point: np.ndarray) -> tuple[float, float]:
        x, y = (point + self.mesh.origin).tolist()
        return round(x, 6) + 0.0, round(y, 6) + 0.0

    def _with_corners(self, face: str, means: np.ndarray) -> Peak:
        """The peak of a face, with the means at the corners as rivals to the peak away from them."""
        away, scale = self.peaks[face], self.scales[face]
        error = abs(means - self.corners.means(self.coarse, face))
        unresolved = (
            TIP * self.corners.turns**2 * abs(means) * np.sqrt(self.corners.size / self.corners.length)
        )
        error = np.where(self.corners.sharp, np.maximum(error, unresolved), error)
        high = max((means + error).max(), away.value + away.error * scale)
        low = max((means - error).max(), away.value - away.error * scale)
        excess = np.where(means + error >= low, error, 0) / (self.aim * scale)
        self._corner_excess = np.maximum(self._corner_excess, excess)
        worst, value = means.argmax(), max(float(means.max()), away.value)
        doubt = float(max(high - value, value - low) / scale)
        if value == away.value:
            return replace(away, error=doubt)
        peak = Peak(value, self._plan(self.corners.at[worst]), doubt)
        if not self.corners.sharp[worst]:  # the mean only takes out the kinks of a polygon drawn for a curve
            return peak
        return replace(peak, averaged_over=float(self.corners.length[worst]), elsewhere=away)

    def _probe(self) -> None:
        mesh, probes = self.mesh, self.floor.case.probes
        points = np.array([probe.at for probe in probes], float) - mesh.origin
        point, element, reference, distance = touching(mesh, points, 2 * SNAP)
        nearest = np.full(len(points), np.inf)
        np.minimum.at(nearest, point, distance)
        on = distance <= nearest[point] + 1e-8
        point, element, reference = point[on], element[on], reference[on]
        w = self.fine.at("w", element, reference)
        chosen = np.empty(len(points), np.int64)
        lowest_last = np.argsort(w, kind="stable")
        chosen[point[lowest_last]] = lowest_last
        for index in np.unique(point[w < w[chosen[point]] - 1e-6 * self.scales["w"]]):
            self.warnings.append(
                f"probe {probes[index].name!r} lies on a joint: it reports the side that sinks further"
            )
        element, reference = element[chosen], reference[chosen]
        found = self.fine.each_at(PROBED, element, reference)
        self.probes = {
            probe.name: {name: float(found[name][i]) for name in PROBED} for i, probe in enumerate(probes)
        }

        singular, h = self.corners.close(points), mesh.thickness[element]
        for index in np.flatnonzero(singular):
            self.warnings.append(
                f"probe {probes[index].name!r} lies at a re-entrant corner: its moments have no finite value"
            )
        stress = np.where(singular, 0, 1 / self.scales["stress_top"])
        weights = {"w": 1 / self.scales["w"], **dict.fromkeys(("mx", "my", "mxy"), 6 * stress / h**2)}
        if "nx" in self.fine.nodal:
            weights.update(dict.fromkeys(MEMBRANE, stress / h))
        names = tuple(weights)
        lower = self.coarse.each_at(names, element, reference)
        around, lower_around = (
            fields.sampled(names, _SAMPLES, element) for fields in (self.fine, self.coarse)
        )
        weight = np.array([np.broadcast_to(weights[name], h.shape) for name in names])
        change = np.array([around[name] - lower_around[name] for name in names])
        spread = np.sqrt((change**2).mean(axis=2))
        errors = (
            TRUST * weight * np.maximum(abs(np.array([found[name] - lower[name] for name in names])), spread)
        )
        error = errors.max(axis=0)
        smooth = (abs(change.mean(axis=2)) > 0.7 * spread)[errors.argmax(axis=0), np.arange(len(error))]
        missed = np.zeros(len(mesh))
        np.maximum.at(missed, self.layer.elements, self.layer.tensor.max(axis=1))
        at_edge = np.minimum(reference.min(axis=1), 1 - reference.sum(axis=1)) * mesh.sizes[element] < h / 3
        layer = missed[element] * stress * np.where(at_edge, 1, INNER)
        error, thin = np.maximum(error, layer), layer > self.aim
        self.errors.update({f"probe {probe.name!r}": float(error[i]) for i, probe in enumerate(probes)})
        found_in = (element, points, error / self.aim, smooth & ~thin, thin)
        self._doubts.append(_Doubt(*(column[error > self.aim] for column in found_in)))

    def wanted(self, thorough: bool) -> tuple[np.ndarray, np.ndarray]:
        """Demands for the next mesh, and how far each reaches. `thorough` suspects distant causes too."""
        mesh, rows, reach, sites = self.mesh, [], [], [np.empty((0, 2))]
        for doubt in self._doubts:
            size = mesh.sizes[doubt.elements]
            target = size * np.clip(0.9 * doubt.excess**-POWER, 0.2, 0.65)
            resolved = LAYER * mesh.thickness[doubt.elements] * doubt.excess**-0.3
            rows.append(demands(doubt.at, np.where(doubt.layer, np.minimum(target, resolved), target)))
            reach.append(size / 2)
            sites.append(doubt.at[doubt.smooth | thorough])
        doubted = np.flatnonzero(self._corner_excess > 1)
        if len(doubted):
            at, size = self.corners.at[doubted], self.corners.size[doubted]
            length = self.corners.length[doubted]
            rows += [
                demands(at, size * np.clip(self._corner_excess[doubted] ** -2, 1 / 256, 0.7)),
                demands(at, length / 2, radius=length),
            ]
            reach += [length, length]
            sites.append(at[: len(at) * thorough])
        if len(places := np.vstack(sites)):
            elements = self._sources(places)
            size = mesh.sizes[elements]
            rows.append(demands(mesh.centroids[elements], 0.55 * size, radius=size / 2))
            reach.append(0 * size)
        return np.vstack(rows), np.concatenate(reach)

    def _sources(self, places: np.ndarray) -> np.ndarray:
        """The elements round `places` that hold most of the energy of the error."""
        mesh, pitch = self.mesh, self.floor.l
        places = np.unique(np.round(places / pitch), axis=0) * pitch
        near = np.unique(mesh.bins.overlaps(np.hstack([places - 5 * pitch, places + 5 * pitch]))[1])
        names = ("mx", "my", "mxy", *(MEMBRANE if "nx" in self.fine.nodal else ()))
        fine, coarse = (fields.sampled(names, _SAMPLES, near) for fields in (self.fine, self.coarse))
        h = mesh.thickness[near]
        energy = sum(
            ((fine[n] - coarse[n]) ** 2).mean(axis=1) / (h if n in MEMBRANE else h**3 / 12) for n in names
        )
        energy = energy * mesh.areas[near]
        order = np.argsort(-energy)
        return near[order[: np.searchsorted(np.cumsum(energy[order]), 0.7 * energy.sum()) + 1]]
