import math
from dataclasses import replace

import numpy as np
import ongrade
import pytest
import shapely
from typed import box, case, problem, slab

PLATE = ["100 mm", "120 mm"]
RACK = {
    "type": "rack",
    "at": [1, 1],
    "force": "60 kN",
    "bays": 2,
    "bay_width": "2.7 m",
    "frame_depth": "1.1 m",
}
RACK["plate"] = PLATE
STACKS = {"type": "stacking", "pressure": "30 kPa"}


def parts(load, **tables):
    read = case(load=[{"case": "group", **load}], **({"slab": slab(size=[20, 20])} | tables))
    return read.loads[0].parts(read)


def levels(loads, axis):
    return sorted({round(load.at[axis], 9) for load in loads})


def test_racks_in_runs_back_to_back():
    legs = parts(RACK | {"runs": 3, "aisle": "3 m", "back_to_back": "250 mm", "single_outer_runs": True})
    assert levels(legs, 0) == [1, 3.7, 6.4]
    assert levels(legs, 1) == [1, 2.1, 5.1, 6.2, 6.45, 7.55, 10.55, 11.65]
    assert len(legs) == 24
    assert {(leg.case, leg.kind, leg.force, leg.plate) for leg in legs} == {
        ("group", "racking", 6e4, (0.1, 0.12))
    }


def test_a_turned_rack_with_lighter_end_frames():
    legs = parts(RACK | {"at": [5, 1], "heading": "90 deg", "end_force": "30 kN", "kind": "variable"})
    assert (levels(legs, 0), levels(legs, 1)) == ([3.9, 5], [1, 3.7, 6.4])
    assert [leg.force for leg in legs] == [3e4, 3e4, 6e4, 6e4, 3e4, 3e4]
    assert np.ptp(legs[0].footprint(), axis=0) == pytest.approx([0.12, 0.1]) and legs[0].kind == "variable"


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (RACK | {"bays": 10**9}, "past the limit of 200,000"),
        (RACK | {"bays": 6}, "4 of its loads, of which the first: [14.5, 1] is off the slab"),
        (RACK | {"runs": 2}, "load[1].aisle: missing"),
        (RACK | {"bays": 0}, "load[1].bays: must be greater than zero"),
        ({"type": "vehicle", "anywhere": True}, "load[1].axle: missing"),
        (STACKS | {"aisle": "1e-9 m", "block": "1e-9 m"}, "too narrow"),
    ],
)
def test_a_faulty_group_is_refused(load, message):
    with pytest.raises(ValueError, match=message.replace("[", r"\[")):
        case(load=[{"case": "group", **load}])


def test_a_vehicle_with_single_and_twin_wheels():
    axles = [
        {"force": "96 kN", "track": "1850 mm", "twin": "300 mm", "position": "0 m"},
        {"force": "20 kN", "track": 0, "position": "-2 m", "plate": PLATE},
    ]
    *twins, rear = parts(
        {"type": "vehicle", "at": [5, 5], "heading": "90 deg", "tyre_pressure": "0.7 MPa", "axle": axles}
    )
    assert np.diff(levels(twins, 0)) == pytest.approx([0.3, 1.55, 0.3]) and levels(twins, 1) == [5]
    assert [(wheel.force, wheel.area) for wheel in twins] == [(24e3, pytest.approx(24e3 / 0.7e6))] * 4
    assert (rear.at, rear.force, rear.plate, rear.kind) == (
        pytest.approx((5, 3)),
        2e4,
        (0.1, 0.12),
        "dynamic",
    )


def test_a_moving_vehicle_has_wheels_and_no_parts_that_stand():
    load = {
        "case": "v",
        "type": "vehicle",
        "anywhere": True,
        "axle": {"force": "5 t", "track": "1 m", "radius": "9 cm"},
    }
    read = case(load=[load])
    assert read.loads[0].parts(read) == ()
    assert [wheel.at for wheel in read.loads[0].wheels()] == [(0, -0.5), (0, 0.5)]
    assert "axle[2].position: missing" in problem(
        load=[load | {"axle": [load["axle"] | {"position": 0}, load["axle"]]}]
    )


def test_mezzanine_columns_carry_their_tributary_areas():
    floor = {"permanent": "1.25 kPa", "variable": "5 kPa", "plate": "250 mm"}
    columns = parts({"type": "columns", "at": [1, 1], "bays": [2, 3], "bay_size": ["5 m", "4 m"], **floor})

    def design_load(at):
        return sum({"permanent": 1.35, "variable": 1.5}[c.kind] * c.force for c in columns if c.at == at)

    assert [design_load(at) for at in ((6, 5), (6, 1), (1, 1))] == pytest.approx([183750, 91875, 45937.5])
    assert sum(column.force for column in columns) == pytest.approx(6250 * 10 * 12)


def spans(blocks, axis):
    return np.array([shapely.Polygon(block.outline).bounds[axis::2] for block in blocks])


def test_blocks_of_given_widths_start_at_one_side():
    blocks = parts(STACKS | {"outline": box(1, 1, 19, 15), "aisle": "2 m", "block": "4 m"})
    assert spans(blocks, 1) == pytest.approx(np.array([[1, 5], [7, 11], [13, 15]]))
    assert spans(blocks, 0) == pytest.approx(np.array([[1, 19]] * 3))


def test_the_worst_aisle_is_hetenyis_and_follows_the_thickness():
    read = case(slab=slab(size=[10, 12]), load=[STACKS | {"case": "s", "heading": "90 deg"}])
    for h in (0.15, 0.3):
        sized = replace(read, slab=replace(read.slab, thickness=h))
        wave = math.pi / (5e7 / (4 * 33e9 * h**3 / (12 * 0.96))) ** 0.25
        edges = np.sort(spans(sized.loads[0].parts(sized), 0).ravel()) - 5
        assert edges[edges > 0][:2] == pytest.approx([wave / 4, min(5, 5 * wave / 4)])
        assert edges == pytest.approx(-edges[::-1])


def test_the_worst_aisle_hogs_as_hetenyi_says_and_more_than_other_widths():
    def hogging(aisle):
        read = case(
            slab=slab(size=[4, 20]),
            concrete={"E": "33 GPa", "poisson": 0},
            ground={"k": "0.05 N/mm3", "tensionless": False},
            analysis={"theory": "thin"},
            load=[STACKS | {"case": "s", "aisle": aisle, "outline": box(0, 5, 4, 15)}],
            probe=[{"name": "aisle", "at": [2, 10]}],
        )
        return -ongrade.to_json(ongrade.analyse(read))["combinations"]["s"]["probes"]["aisle"]["my"]

    worst = hogging("worst")
    assert worst == pytest.approx(0.168 * 30e3 / 0.9597**2, rel=0.005)
    assert worst > max(hogging("1.3 m"), hogging("2 m"))
