import math
from dataclasses import replace

import numpy as np
import pytest
from ongrade import Case, Combination, Concrete, Ground, InputError, Joint, PointLoad, Slab
from ongrade.model import limits
from ongrade.model.review import review
from typed import WHEEL, altered, box, case, problem, slab, warning

CASE = Case(
    Slab.rectangle(6, 4, 0.175), Concrete(33e9), Ground(5e7), (PointLoad("a", (3, 2), 5e4, radius=0.1),)
)
LINE = {"case": "wall", "type": "line", "force": "30 kN/m", "width": "200 mm"}
AREA = {"case": "stock", "type": "area", "pressure": "30 kPa"}
PIT = slab(opening=[{"outline": box(2, 1, 4, 3)}])


def test_lists_arrays_and_whole_numbers_serve_for_tuples_and_floats():
    loose = Case(
        Slab(np.float64(0.175), np.array(box(0, 0, 6, 4)), [box(4, 1, 5, 2)]),
        Concrete(33 * 10**9),
        Ground(5e7),
        [PointLoad("a", np.array([1, 2]), 50_000, plate=[0.1, 0.1])],
        [Joint([[3, 0], [3, 4]], type="sawn")],
    )
    assert review(loose) == ()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"slab": Slab.rectangle(6, 4, -0.175)}, "slab.thickness: must be greater than zero"),
        ({"slab": Slab.rectangle(6, 4, "175 mm")}, "slab.thickness: expected a number.*ongrade.quantity"),
        ({"slab": Slab.rectangle(6, math.inf, 0.175)}, "slab.outline: must be a finite number"),
        ({"slab": Slab(0.175, ((0, 0), (3, 3), (6, 6)))}, "slab.outline: encloses no area"),
        (
            {"slab": Slab(0.175, ((0, 0, 0), (6, 0, 0), (6, 6, 0)))},
            "slab.outline: expected a tuple or list of 2",
        ),
        ({"concrete": Concrete(math.nan)}, "concrete.E: must be a finite number"),
        ({"concrete": Concrete(33e9, 0.5)}, "concrete.poisson: must be"),
        ({"ground": 5e7}, "ground: expected a Ground"),
        ({"ground": Ground(0)}, "ground.k: must be greater than zero"),
        ({"loads": CASE.loads[0]}, "load: expected a tuple or list"),
        ({"loads": (PointLoad("a", (3, 2), math.nan, radius=0.1),)}, r"load\[1\].force: must be a finite"),
        ({"loads": (PointLoad("a", None, 5e4, radius=0.1),)}, r"load\[1\].at: missing"),
        ({"loads": (PointLoad("a", (3, 2), 0, tyre_pressure=7e5),)}, "no footprint"),
        ({"joints": (Joint(((3, 0), (3, 4))),)}, r"joint\[1\]: needs one of"),
        ({"joints": (Joint(((3, 0), (3, 4)), lte=70),)}, "under 100 %"),
        ({"joints": (Joint(((3, 0), (3, 4)), load_transfer=0.5),)}, "under 50 %"),
        ({"joints": (Joint(((3, 0), (3, 4)), type="keyed"),)}, 'expected one of "free"'),
        (
            {"joints": (Joint(((3, 0), (3, 4)), type="free"),) * (limits.JOINTS + 1)},
            "past the limit of 5,000",
        ),
        ({"combinations": (Combination("c", {"a": 1}),) * 2}, "already the name"),
        ({"combinations": (Combination("c", {"self_weight": 1.35}),)}, "in every combination"),
        ({"plan_unit": "kN"}, "plan_unit: wrong unit"),
    ],
)
def test_a_case_built_in_code_is_checked(fields, message):
    with pytest.raises(InputError, match=message):
        review(replace(CASE, **fields))


def test_a_warning_is_given_once_and_goes_when_its_cause_does():
    read = case(slab=slab(thickness="175 m"), joint=[{"spacing": 4, "stiffness": "200 kPa"}])
    assert review(read) == read.origin.warnings and len(read.origin.warnings) == 2
    assert review(replace(read, slab=CASE.slab, joints=())) == ()


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"load": [altered(WHEEL, at=[13, 2])]},
            "load[1].at: [13, 2] is off the slab, which reaches from [0, 0] to [12, 8] m",
        ),
        ({"slab": PIT}, "load[1].at: [3, 2] is off the slab: in an opening"),
        ({"load": [altered(WHEEL, at=None, path=[[20, 0], [30, 0]])]}, "never reaches the slab"),
        ({"load": [altered(WHEEL, anywhere=True, path=[[1, 1], [3, 1]])]}, "only one"),
        ({"load": [altered(WHEEL, plate=["1 m", "1 m"])]}, "has plate and radius"),
        ({"load": [LINE | {"line": [[6, 1], [6, 9]]}]}, "leaves the slab: [6, 9]"),
        ({"load": [LINE | {"line": [[1, 2], [9, 2]]}], "slab": PIT}, "leaves the slab: [3, 2]"),
        ({"load": [LINE | {"line": [[1, 2], [1, 2]]}]}, "has no length"),
        ({"load": [AREA | {"outline": box(12, 0, 14, 8)}]}, "wholly off the slab"),
        ({"probe": [{"name": "p", "at": [12.01, 0]}]}, "probe[1].at: [12.01, 0] is off the slab"),
        ({"joint": [{"line": [[13, 0], [13, 8]], "type": "sawn"}]}, "joint[1].line: lies wholly off"),
        (
            {"slab": slab(opening=[{"outline": box(20, 0, 21, 1)}])},
            "slab.opening[1].outline: lies wholly off",
        ),
        ({"slab": slab(opening=[{"outline": box(-1, -1, 21, 9)}])}, "leave no concrete"),
        ({"slab": slab(size=[12000, 8000])}, "are the coordinates in mm?"),
    ],
)
def test_what_is_misplaced_is_an_error(tables, message):
    assert message in problem(**tables)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"load": [altered(WHEEL, at=[0, 0])]}, "whole force acts on the part that is on the slab"),
        ({"load": [LINE | {"line": [[0, 0], [12, 0]]}]}, "whole force acts on the part that is on the slab"),
        ({"load": [AREA | {"outline": box(10, 0, 14, 8)}]}, "50 % of it is off the slab"),
        ({"combination": [{"name": "bare", "factors": {}}]}, 'none uses the load case "wheel"'),
        (
            {"joint": [{"line": [[6, 0.02], [6, 8]], "type": "sawn"}]},
            "[6, 0.02] stops 20 mm short of an edge",
        ),
        ({"joint": [{"line": [[0, 0], [12, 0]], "type": "sawn"}]}, "joins nothing"),
        (
            {
                "joint": [
                    {"line": [[6, 0], [6, 8]], "type": "sawn"},
                    {"line": [[0, 4], [5.99, 4]], "type": "free"},
                ]
            },
            "10 mm short of another joint",
        ),
    ],
)
def test_what_is_doubtful_is_a_warning(tables, message):
    assert message in warning(**tables)


@pytest.mark.parametrize(
    "tables",
    [
        {"load": [altered(WHEEL, at=[0.1, 0.1])]},
        {"load": [LINE | {"line": [[6, 0], [6, 8.001]]}]},
        {"probe": [{"name": "corner", "at": [12.001, 8]}]},
        {"joint": [{"line": [[6, 0.001], [6, 8.001]], "type": "sawn"}]},
        {
            "joint": [
                {"line": [[6, -1], [6, 5]], "type": "sawn"},
                {"line": [[0, 4], [6.02, 4]], "type": "free"},
            ]
        },
    ],
    ids=["load touches edges", "wall to the edge", "probe", "joint out by 1 mm", "joints overshoot or end"],
)
def test_what_is_ordinary_passes_in_silence(tables):
    assert case(**tables).origin.warnings == ()
