"""The lines on each layer of a DXF drawing, in metres, with blocks opened and curves made polygons."""

from __future__ import annotations

import codecs
import io
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import ezdxf
from ezdxf.math import Matrix44, Vec3, bulge_to_arc

from .. import limits
from ..errors import InputError
from ..plan import Points
from .shapes import LEAST_FACET, MOST_TURN, arc
from .text import decode, read_bytes

UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 10: "yd", 14: "dm", 21: "usft"}
"""By the header's $INSUNITS."""

_MOST_ENTITIES = 2_000_000
_DEEPEST_BLOCK = 30
_CURVES = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")


class Drawing:
    """A drawing's model space. `counts` has the number of entities of each type on each layer."""

    def __init__(self, path: Path) -> None:
        self._document = _open(path)
        self._placed: dict[str, list[tuple[Any, Matrix44]]] = defaultdict(list)
        self._seen = 0
        self.counts: dict[str, Counter[str]] = defaultdict(Counter)
        self.hidden = {
            layer.dxf.name.upper() for layer in self._document.layers if layer.is_off() or layer.is_frozen()
        }
        self._gather(self._document.modelspace(), Matrix44(), "0", 0)

    @property
    def unit_code(self) -> int:
        """Zero where the drawing does not say, as no drawing before AutoCAD 2000 can."""
        old = (self._document.loaded_dxfversion or "") < "AC1015"
        return 0 if old else self._document.header.get("$INSUNITS", 0)

    @property
    def layers(self) -> list[str]:
        """The layers with lines on them, in capitals: layer names ignore case."""
        return sorted(self._placed)

    def lines(self, layer: str, scale: float) -> list[Points]:
        """`scale` is the drawing's unit in metres."""
        found, room = [], limits.VERTICES
        for entity, matrix in self._placed[layer]:
            stretch = scale * max(matrix.ux.magnitude, matrix.uy.magnitude)
            points = matrix.transform_vertices(_vertices(entity, stretch)) if stretch else ()
            found.append(line := tuple((scale * point.x, scale * point.y) for point in points))
            if not all(abs(value) <= limits.COORDINATE for point in line for value in point):
                raise InputError(f'layer "{layer}" has a {entity.dxftype()} out of all reach; remove it')
            if (room := room - len(line)) < 0:
                advice = "keep only the slab's own lines on it"
                raise InputError(
                    f'layer "{layer}" is past the limit of {limits.VERTICES:,} corners; {advice}'
                )
        return [line for line in found if len(set(line)) > 1]

    def _gather(self, entities: Iterable[Any], matrix: Matrix44, inherited: str, depth: int) -> None:
        for entity in entities:
            self._count(1)
            kind = entity.dxftype()
            layer = entity.dxf.get("layer", "0").upper() if entity.dxf.is_supported("layer") else "0"
            layer = inherited if layer == "0" else layer
            block = entity.block() if kind == "INSERT" else None
            if block is not None and len(block):
                if depth == _DEEPEST_BLOCK:
                    raise InputError(f'block "{block.name}" contains itself; explode or remove it')
                self._count(entity.mcount)
                for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    self._gather(block, copy.matrix44() @ matrix, layer, depth + 1)
                continue
            if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
                kind = "POLYLINE mesh"
            elif kind in _CURVES and entity.dxf.invisible:
                kind = f"invisible {kind}"
            self.counts[layer][kind] += 1
            if kind in _CURVES:
                self._placed[layer].append((entity, matrix))

    def _count(self, more: int) -> None:
        self._seen += more
        if self._seen > _MOST_ENTITIES:
            raise InputError(f"has over {_MOST_ENTITIES:,} entities; export only the slab's layers")

    def unread(self, layer: str) -> Counter[str]:
        """The entities on a layer that are not lines."""
        return Counter({kind: count for kind, count in self.counts[layer].items() if kind not in _CURVES})


def _open(path: Path) -> Any:
    data = read_bytes(path, limits.DRAWING_BYTES, "export only the slab's layers")
    if data.startswith(b"AC10"):
        raise InputError("is a DWG drawing; save it as DXF")
    try:
        if data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return ezdxf.read(io.StringIO(decode(data)[0]))
        return ezdxf.readfile(path)
    except OSError:
        raise InputError("is not a DXF drawing") from None
    except Exception as error:  # whatever the parser trips over
        cause = " ".join(str(error).split()) or "it is cut short"
        raise InputError(f"is not a sound DXF drawing ({cause}); export it again") from None


def _vertices(entity: Any, scale: float) -> Iterable[Vec3]:
    """In the coordinates of the entity's block. `scale` is the size of their unit in metres."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return dxf.start, dxf.end
    if kind in ("ELLIPSE", "SPLINE"):
        return _thinned(list(entity.flattening(1e-4 / scale, 720 if kind == "ELLIPSE" else 64)), scale)
    if kind == "POLYLINE" and entity.is_3d_polyline:
        points = list(entity.points())
        return points + points[:1] * entity.is_closed
    if kind == "CIRCLE":
        flat = _arc(dxf.center, dxf.radius, 0.0, 2 * math.pi, scale)
        flat[-1] = flat[0]
    elif kind == "ARC":
        sweep = math.radians(
            (dxf.end_angle - dxf.start_angle) % 360 or 360 * (dxf.end_angle != dxf.start_angle)
        )
        flat = _arc(dxf.center, dxf.radius, math.radians(dxf.start_angle), sweep, scale)
    else:
        flat = list(_bulged(entity, scale))
    return entity.ocs().points_to_wcs(flat)  # a mirrored entity is seen from below


def _arc(centre: Any, radius: float, start: float, sweep: float, scale: float) -> list[Vec3]:
    if not 0 < abs(radius) < math.inf:
        return [Vec3(centre)]
    points = arc((0.0, 0.0), abs(radius) * scale, start, sweep)
    return [Vec3(centre) + Vec3(point) / scale for point in points]


def _bulged(polyline: Any, scale: float) -> Iterator[Vec3]:
    if polyline.dxftype() == "LWPOLYLINE":
        corners = [(Vec3(x, y), bulge) for x, y, bulge in polyline.get_points("xyb")]
    else:
        on_curve = [v for v in polyline.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
        corners = [(Vec3(vertex.dxf.location.vec2), vertex.dxf.bulge) for vertex in on_curve]
    corners += corners[:1] * polyline.is_closed
    for (start, bulge), (end, _) in pairwise(corners):
        yield start
        if abs(bulge) > 1e-6 and start != end:
            centre, _, _, radius = bulge_to_arc(start, end, bulge)
            yield from _arc(centre, radius, (start - Vec3(centre)).angle, 4 * math.atan(bulge), scale)[1:-1]
    yield from (corner for corner, _ in corners[-1:])


def _thinned(dense: list[Vec3], scale: float) -> list[Vec3]:
    """As few of a finely divided curve's points as keep the turn at each within that of an arc's."""
    dense = [point for i, point in enumerate(dense) if i == 0 or not point.isclose(dense[i - 1])]
    turns = [(b - a).angle_between(c - b) for a, b, c in zip(dense, dense[1:], dense[2:], strict=False)]
    kept, turned = dense[:1], 0.0
    for point, turn, following in zip(dense[1:], turns, [*turns[1:], 0.0], strict=False):
        turned += turn
        apart = min(point.distance(kept[-1]), point.distance(dense[-1]) if len(kept) > 1 else math.inf)
        if turned + following > MOST_TURN and apart * scale >= LEAST_FACET:
            kept.append(point)
            turned = 0.0
    return kept + dense[-1:]
