"""A slab under a uniform load, whose deflection is known exactly: (q + γh)/k."""

import pytest

FLOOR = """
format = 1
title = "Uniform load"

[slab]
size = [3, 3]
thickness = "200 mm"

[concrete]
E = "30 GPa"
unit_weight = "25 kN/m3"

[ground]
k = "50 MPa/m"

[[load]]
case = "store"
type = "area"
outline = [[0, 0], [3, 0], [3, 3], [0, 3]]
pressure = "20 kPa"

[[probe]]
name = "middle"
at = [1.5, 1.5]
"""


@pytest.fixture(autouse=True)
def journals(tmp_path, monkeypatch):
    """Where a sweep with no journal of its own keeps its rows. numba's cache stays where it is."""
    monkeypatch.setattr("ongrade.design.sweep.journal._cache", lambda: tmp_path / "journals")
    return tmp_path / "journals"


@pytest.fixture
def floor(tmp_path):
    path = tmp_path / "job" / "floor.toml"
    path.parent.mkdir()
    path.write_text(FLOOR)
    return path


@pytest.fixture
def floor_with_legs(floor):
    """The same with a table of loads outside the case's folder: one plate that covers the slab, 10 kPa."""
    legs = floor.parent.parent / "legs.csv"
    legs.write_text("x (m),y (m),force (kN),plate x (mm),plate y (mm)\n1.5,1.5,90,3000,3000\n")
    with floor.open("a") as file:
        file.write('[[load]]\ncase = "store"\ntype = "table"\nfile = "../legs.csv"\n')
    return floor, legs
