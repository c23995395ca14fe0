"""Fields as a VTU file, in m, N and Pa."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..fem.fields import Fields
from .sampling import surface

MOST_POINTS = 1_000_000


def write_vtu(path: Path, fields: Fields) -> None:
    """Every field as point data, on triangles sampled inside the elements."""
    import meshio

    sampled, mesh = surface(fields, MOST_POINTS), fields.mesh
    points = np.column_stack([sampled.points + mesh.origin, np.zeros(len(sampled.points))])
    # meshio puts array names into the XML unescaped.
    values = {re.sub(r"\W", "_", name): sampled.values(name).astype(np.float32) for name in fields.names}
    constants = {
        name: [getattr(mesh, name)[sampled.element].astype(np.float32)] for name in ("thickness", "k")
    }
    cells = [("triangle", sampled.triangles.astype(np.int32))]
    numbers = {"element": [sampled.element.astype(np.int32)]}
    meshio.Mesh(points, cells, values, constants | numbers).write(path, file_format="vtu")
