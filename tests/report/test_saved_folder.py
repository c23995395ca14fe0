import json
import sys
from dataclasses import replace

import meshio
import numpy as np
import ongrade
import pytest
from ongrade.cli import main
from ongrade.report import output
from ongrade.report.files import replacing
from ongrade.report.sampling import surface
from ongrade.report.vtu import write_vtu


def names(folder):
    return {path.name for path in folder.iterdir() if path.name != ".ongrade-files.json"}


@pytest.fixture
def quick(no_drawing, monkeypatch):
    monkeypatch.setattr(output, "write_vtu", lambda path, fields: path.write_text("fields"))


def test_the_vtu_holds_the_peak_and_the_step(two_panels, tmp_path):
    wheel = two_panels.combinations["wheel"]
    write_vtu(tmp_path / "a.vtu", wheel.fields)
    grid = meshio.read(tmp_path / "a.vtu")
    for field, peak in (("stress_bottom", "stress_bottom"), ("stress_top", "stress_top"), ("w", "w_max")):
        assert grid.point_data[field].max() == pytest.approx(wheel.peaks[peak].value, rel=0.005)
    under_wheel = np.hypot(grid.points[:, 0] - 3, (grid.points[:, 1] - 2) / 3e4) < 1e-6
    assert np.ptp(grid.point_data["w"][under_wheel]) == pytest.approx(wheel.joints[0].step, rel=0.01)
    a, b, c = grid.points[grid.cells_dict["triangle"]].transpose(1, 0, 2)
    assert np.cross(b - a, c - a)[:, 2].sum() / 2 == pytest.approx(24)


def test_a_tight_budget_of_points_keeps_the_peak(two_panels):
    wheel = two_panels.combinations["wheel"]
    sampled = surface(wheel.fields, 25 * len(wheel.fields.mesh))
    assert len(sampled.points) <= 25 * len(wheel.fields.mesh)
    assert sampled.values("stress_bottom").max() == pytest.approx(
        wheel.peaks["stress_bottom"].value, rel=0.005
    )


def test_an_odd_field_name_leaves_the_vtu_readable(two_panels, tmp_path):
    fields = two_panels.combinations["night"].fields
    write_vtu(tmp_path / "a.vtu", replace(fields, nodal={'a<"&': fields.nodal["w"]}))
    assert list(meshio.read(tmp_path / "a.vtu").point_data) == ["a___"]


def test_every_combination_gets_its_own_file_inside_the_folder(renamed, tmp_path, quick):
    ongrade.save(renamed("../up", "a/b", "A:B", "results"), tmp_path / "out")
    assert names(tmp_path) == {"out"}
    assert {name for name in names(tmp_path / "out") if ".vtu" in name} == {
        "up.vtu",
        "a-b.vtu",
        "A-B-2.vtu",
        "results.vtu",
    }


def test_a_second_run_replaces_the_first_and_nothing_else(renamed, tmp_path, quick):
    ongrade.save(renamed("old", "both"), tmp_path)
    (tmp_path / "mine.vtu").write_text("mine")
    saved = ongrade.save(renamed("new", "both"), tmp_path)
    assert names(tmp_path) == {
        "results.json",
        "solution.npz",
        "report.html",
        "new.vtu",
        "both.vtu",
        "mine.vtu",
    }
    assert (
        not saved.warnings and saved.files[0].name == "results.json" and saved.files[-1].name == "report.html"
    )


def test_a_file_that_the_user_made_or_changed_is_kept(renamed, tmp_path, quick):
    (tmp_path / "results.json").write_text("mine")
    first = ongrade.save(renamed("a"), tmp_path)
    (tmp_path / "report.html").write_text("with my notes")
    second = ongrade.save(renamed("a"), tmp_path)
    assert (
        tmp_path / "results.kept-1.json"
    ).read_text() == "mine" and "results.kept-1.json" in first.warnings[0]
    assert (tmp_path / "report.kept-1.html").read_text() == "with my notes" and len(second.warnings) == 1


def test_an_interrupted_run_leaves_no_part_file_and_no_old_report(renamed, tmp_path, quick, monkeypatch):
    ongrade.save(renamed("old"), tmp_path)

    def interrupted(path, fields):
        path.write_text("half")
        raise KeyboardInterrupt

    monkeypatch.setattr(output, "write_vtu", interrupted)
    with pytest.raises(KeyboardInterrupt):
        ongrade.save(renamed("new"), tmp_path)
    assert names(tmp_path) == {"results.json", "solution.npz"}
    assert list(ongrade.load_results(tmp_path).combinations) == ["new"]


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "a.csv").write_text("old")
    with pytest.raises(ongrade.InputError, match="a.csv.*No space"), replacing(tmp_path / "a.csv") as scratch:
        scratch.write_text("half")
        raise OSError(28, "No space left on device")
    assert names(tmp_path) == {"a.csv"} and (tmp_path / "a.csv").read_text() == "old"


@pytest.mark.skipif(sys.platform == "win32", reason="the crash is a POSIX signal")
@pytest.mark.parametrize(
    ("fault", "cause"),
    [("import os; os.kill(os.getpid(), 9)", "crashed"), ("raise OSError('no fonts')", "no fonts")],
)
def test_a_broken_renderer_costs_only_the_pictures(
    two_panels_file, tmp_path, monkeypatch, capsys, fault, cause
):
    (tmp_path / "matplotlib.py").write_text(fault)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert main(["run", str(two_panels_file), "--json", "--out", str(tmp_path / "out")]) == 0
    printed = capsys.readouterr()
    assert cause in printed.err and "pictures" in printed.err
    assert json.loads((tmp_path / "out/results.json").read_text()) == json.loads(printed.out)
    assert {"wheel.vtu", "night.vtu", "solution.npz"} < names(tmp_path / "out")
    report = (tmp_path / "out/report.html").read_text("utf-8")
    assert cause in report and "Tension, bottom face" in report and "<img" not in report
