"""A small case as a dictionary, for tests to alter."""

import pytest
from ongrade import InputError, from_dict

WHEEL = {"case": "wheel", "type": "point", "at": [3, 2], "force": "50 kN", "radius": "100 mm"}
BASE = {
    "format": 1,
    "slab": {"size": [12, 8], "thickness": "175 mm"},
    "concrete": {"E": "33 GPa"},
    "ground": {"k": "0.05 N/mm3"},
    "load": [WHEEL],
}


def altered(table, **keys):
    """A copy with `keys` put in, and those that are None taken out."""
    return {key: value for key, value in (table | keys).items() if value is not None}


def slab(**keys):
    replaces_size = keys.keys() & {"outline", "drawing", "mesh"}
    return altered(BASE["slab"], **({"size": None} if replaces_size else {}) | keys)


def case(folder=".", **tables):
    return from_dict(altered(BASE, **tables), folder)


def problems(folder=".", **tables):
    with pytest.raises(InputError) as caught:
        case(folder, **tables)
    return caught.value.problems


def problem(folder=".", **tables):
    (only,) = problems(folder, **tables)
    return only


def warning(folder=".", **tables):
    (only,) = case(folder, **tables).origin.warnings
    return only


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
