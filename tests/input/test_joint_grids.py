import numpy as np
import pytest
from ongrade import Dowels
from typed import WHEEL, altered, box, case, problem, problems, slab, warning


def lines(grid, **tables):
    return [
        np.round(joint.line, 9).tolist() for joint in case(joint=[grid | {"type": "sawn"}], **tables).joints
    ]


def test_a_grid_starts_at_the_slabs_corner_and_leaves_out_its_edges():
    assert lines({"spacing": [4, 5]}) == [[[4, 0], [4, 8]], [[8, 0], [8, 8]], [[0, 5], [12, 5]]]


def test_a_zero_spacing_and_an_origin():
    assert lines({"spacing": [5, 0], "origin": [11, 0]}) == [[[x, 0], [x, 8]] for x in (1, 6, 11)]


def test_a_grid_is_cut_to_the_slab_and_does_not_follow_an_edge():
    shape = slab(outline=[[0, 0], [12, 0], [12, 4], [4, 4], [4, 8], [0, 8]])
    assert lines({"spacing": 4}, slab=shape) == [[[4, 0], [4, 4]], [[8, 0], [8, 4]], [[0, 4], [4, 4]]]


def test_a_line_through_an_opening_stays_one_joint():
    assert lines({"spacing": [6, 0]}, slab=slab(opening=[{"outline": box(5, 3, 7, 5)}])) == [[[6, 0], [6, 8]]]


def test_a_turned_grid_in_survey_coordinates():
    def place(points):
        return (np.array(points) @ [[0.8, 0.6], [-0.6, 0.8]] + [5e5, 6e6]).tolist()

    found = lines(
        {"spacing": [6, 4], "heading": f"{np.arctan2(0.6, 0.8)} rad"},
        slab=slab(outline=place(box(0, 0, 12, 8))),
        load=[altered(WHEEL, at=place([3, 2]))],
    )
    assert np.allclose(found, place([[[6, 0], [6, 8]], [[0, 4], [12, 4]]]), rtol=0, atol=1e-6)


def test_a_remainder_of_millimetres_is_no_panel_and_a_narrow_one_is_a_warning():
    assert len(lines({"spacing": [6, 0]}, slab=slab(size=[12.01, 8]))) == 1
    assert "200 mm wide" in warning(slab=slab(size=[12.2, 8]), joint=[{"spacing": [6, 0], "type": "sawn"}])


@pytest.mark.parametrize("spacing", [1e-9, 1e-300, 0.006])
def test_a_tiny_spacing_is_refused_before_it_is_laid_out(spacing):
    assert "joint[1].spacing: makes about" in problem(joint=[{"spacing": spacing, "type": "sawn"}])


def test_errors_name_the_entry_and_not_each_of_its_joints():
    first, second = problems(
        joint=[{"spacing": 2, "lte": "120 %"}, {"line": [[20, 0], [20, 8]], "type": "free"}]
    )
    assert first.startswith("joint[1].lte") and second.startswith("joint[2].line")


def test_each_way_to_say_what_a_joint_carries():
    dowels = {"diameter": "20 mm", "spacing": "300 mm", "opening": "5 mm"}
    ways = [
        {"stiffness": "200 MPa"},
        {"lte": "70 %"},
        {"load_transfer": 0.3},
        {"dowels": dowels},
        {"type": "Doweled"},
    ]
    a, b, c, d, e = case(joint=[{"line": [[x, 0], [x, 8]], **way} for x, way in enumerate(ways, 5)]).joints
    assert (a.stiffness, b.lte, c.load_transfer, d.dowels, e.type) == (
        2e8,
        0.7,
        0.3,
        Dowels(0.02, 0.3, 0.005),
        "dowelled",
    )
    assert "no unit" in problem(joint=[{"spacing": 4, "lte": 70}])
