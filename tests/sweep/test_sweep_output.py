"""A sweep's table, files and chart, and the command's exit status."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import ongrade
import pytest
from ongrade.cli import main
from ongrade.design.sweep import Row, Sweep
from ongrade.design.sweep.variations import inputs_of
from ongrade.report.sweep import chart
from ongrade.report.sweep.files import as_csv
from ongrade.report.sweep.summary import print_sweep
from PIL import Image


def made_up(floor, axes, **changes):
    """Row n deflects n inches, but for row 2, which fails."""
    rows = [Row(inputs, "done", values={"w_max": 0.0254 * n}) for n, inputs in enumerate(inputs_of(axes), 1)]
    rows[1] = Row(rows[1].inputs, "no solution", "=uplift")
    return Sweep(replace(ongrade.load(floor), **changes), "run", axes, tuple(rows))


def test_the_command_writes_one_table_three_ways_and_a_chart_and_then_reuses_the_rows(floor, capsys):
    out = floor.parent / "out"
    command = ["sweep", str(floor), "--vary", "ground.k=25, 0, 50000 MPa/m", "--out", str(out), "--workers=1"]
    assert main(command) == 0
    shown = capsys.readouterr()
    assert "1.00" in next(line for line in shown.out.splitlines() if line.split()[:2] == ["1", "25"])
    assert "row 2: ground.k" in shown.out
    assert "warning: row 3: ground.k" in shown.err

    rows = list(csv.DictReader((out / "sweep.csv").open(encoding="utf-8-sig")))
    assert [row["ground.k (MPa/m)"] for row in rows] == ["25", "0", "50000"]
    assert [row["store: middle: w (mm)"] for row in rows] == ["1", "", "0.0005"]
    assert [bool(row["Reason"]) for row in rows] == [False, True, False]
    assert "ground.k" in rows[2]["Warnings"]
    assert np.asarray(Image.open(out / "sweep.png")).std() > 0

    assert main([*command, "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document == json.loads((out / "sweep.json").read_text())
    assert document["reused"] == 3
    assert document["rows"][0]["inputs"] == {"ground.k": 25e6}
    assert document["rows"][0]["given"] == {"ground.k": "25 MPa/m"}


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--vary", "slab.thickness"], 2, "KEY=VALUES"),
        (["--vary", "title=a", "--vary", "title=b"], 2, "given twice"),
        (["--vary", "title=a", "--workers", "0"], 2, "1 or more"),
        (["--vary", "title=a", "--scheduler", ""], 2, "scheduler: "),
        (["--vary", "load.pressure=-90 kPa"], 3, "no variation has a result"),
    ],
)
def test_exit_statuses(floor, capsys, arguments, status, message):
    assert main(["sweep", str(floor), *arguments]) == status
    assert message in capsys.readouterr().err


def test_cells_are_in_the_display_units_and_text_stays_text(floor, capsys):
    axes = {"title": ("=1+1", "[red]"), "slab.thickness": ("6 in", "254 mm"), "load.at[1]": (-1,)}
    sweep = made_up(floor, axes, units="us")
    header, first, second, *_ = csv.reader(io.StringIO(as_csv(sweep)))
    assert header[2:6] == ["slab.thickness (in)", "load.at[1]", "Status", "Deflection, greatest (in)"]
    assert first[:6] == ["1", "'=1+1", "6", "-1", "done", "1"]
    assert second[2:7] == ["10", "-1", "no solution", "", "'=uplift"]
    print_sweep(sweep)
    assert "[red]" in capsys.readouterr().out


def test_the_chart_draws_each_row_at_its_place_and_breaks_the_line_at_a_failure(floor, tmp_path):
    axes = {"concrete.class": ("$a^$", "_b"), "slab.thickness": ("300 mm", "0.2 m", "100 mm")}
    sweep = made_up(floor, axes, title=r"$\costs$ 床")
    figure, left_out = chart.chart(sweep)
    first, second = (line for line in figure.axes[0].lines if line.get_gid() == "curve")
    np.testing.assert_allclose(first.get_xydata(), [[100, 76.2], [200, np.nan], [300, 25.4]])
    np.testing.assert_allclose(second.get_ydata(), [152.4, 127, 101.6])
    assert [text.get_text() for text in figure.legends[0].texts] == ["$a^$", "_b", "no result"]
    assert not left_out
    assert ongrade.save(sweep, tmp_path).warnings == ()


def test_the_chart_says_what_it_leaves_out(floor):
    sweep = made_up(floor, {"a": (1, 2), "b": tuple(range(30))})
    assert chart.chart(sweep)[1] == ("the design chart shows 12 of the 30 curves",)


def test_a_chart_that_fails_costs_neither_the_table_nor_leaves_an_old_chart(floor, tmp_path, monkeypatch):
    (tmp_path / "sweep.png").write_text("old")
    monkeypatch.setattr(chart, "chart", lambda sweep: 1 / 0)
    saved = ongrade.save(made_up(floor, {"a": (1, 2)}), tmp_path)
    assert saved.warnings == ("no design chart: division by zero",)
    assert sorted(path.name for path in tmp_path.glob("sweep.*")) == ["sweep.csv", "sweep.json"]


def test_an_input_that_changes_nothing_is_pointed_out(floor):
    axes = {"a": (1, 2), "b": (3, 4)}
    rows = tuple(Row(inputs, "done", values={"w_max": inputs["a"]}) for inputs in inputs_of(axes))
    assert Sweep(ongrade.load(floor), "run", axes, rows).warnings == (
        "b makes no difference to these results",
    )
