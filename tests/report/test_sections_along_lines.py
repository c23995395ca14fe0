import csv
from dataclasses import replace

import numpy as np
import ongrade
import pytest
from ongrade.cli import main
from ongrade.mesh.generate import coarse_mesh
from ongrade.report.store import write_results


def bowl(x, y):
    return 1e-4 * (x**2 * y**2 - 3 * x)


@pytest.fixture
def holed(two_panels, fields_of):
    """A known deflection on the two panels, with an opening from x = 4 to 5."""
    case = two_panels.case
    case = replace(case, slab=replace(case.slab, openings=(((4, 1), (5, 1), (5, 3), (4, 3)),)))
    fields = fields_of(coarse_mesh(case, 1.0), w=bowl)
    return ongrade.Results(case, {"wheel": replace(two_panels.combinations["wheel"], fields=fields)})


@pytest.mark.parametrize(
    "line", [[(0, 0), (6, 4)], [(0, 0), (6, 0), (6, 4), (0, 4)], [(3, 4), (3, 0)], [(-1, 2), (9, 2)]]
)
def test_values_are_those_of_the_field(holed, line):
    cut = ongrade.section(holed, line, "w")
    assert cut.values["w"] == pytest.approx(bowl(*cut.points.T), abs=1e-12)
    assert (np.diff(cut.distance) > -1e-9).all()


def test_the_line_stops_at_edges_and_openings(holed):
    cut = ongrade.section(holed, [(-1, 2), (9, 2)], "w")
    x = cut.points[:, 0]
    assert (x[0], x[-1], cut.distance[0]) == pytest.approx((0, 6, 1))
    assert not ((x > 4.001) & (x < 4.999)).any() and cut.joints == pytest.approx((4,))


def test_the_step_at_a_joint_is_kept(two_panels):
    probes = two_panels.combinations["wheel"].probes
    cut = ongrade.section(two_panels, [(0, 2), (6, 2)], combination="wheel")
    at_joint = cut.values["w"][np.isclose(cut.distance, 3, atol=1e-9, rtol=0)]
    assert at_joint == pytest.approx([probes["loaded"]["w"], probes["unloaded"]["w"]], rel=0.005)


def test_along_a_joint_the_left_side_is_read(two_panels):
    probes = two_panels.combinations["wheel"].probes
    for line, side in (([(3, 0), (3, 4)], "loaded"), ([(3, 4), (3, 0)], "unloaded")):
        cut = ongrade.section(two_panels, line, "w", "wheel")
        assert cut.values["w"].max() == pytest.approx(probes[side]["w"], rel=0.005) and not cut.joints


def test_the_csv_is_in_display_units_and_holds_no_formula(holed, tmp_path):
    named = replace(holed.combinations["wheel"], name='=SUM(1,"2")')
    results = ongrade.Results(replace(holed.case, units="us", plan_unit="ft"), {named.name: named})
    write_results(tmp_path / "solution.npz", results)
    line = ["--section", "0", "10", "5", "10"]
    assert main(["view", str(tmp_path), *line, "--field", "w", "--csv", str(tmp_path / "cut.csv")]) == 0
    with open(tmp_path / "cut.csv", encoding="utf-8-sig", newline="") as file:
        last = list(csv.DictReader(file))[-1]
    assert (last["distance (ft)"], last["y (ft)"], last["combination"]) == ("5", "10", '\'=SUM(1,"2")')
    assert float(last["w (in)"]) == pytest.approx(bowl(1.524, 3.048) / 0.0254, rel=1e-5)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ([(0, 9), (6, 9)], "misses the slab"),
        ([(1, 1), (1, 1)], "differ"),
        ([0, 1, 2, 3], "points in plan"),
        ([(0, 1), (np.nan, 1)], "points in plan"),
    ],
)
def test_a_bad_line_is_refused(two_panels, line, words):
    with pytest.raises(ongrade.InputError, match=words):
        ongrade.section(two_panels, line)
