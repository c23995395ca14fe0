"""`ongrade check` and `ongrade size`, from case files."""

import json
from importlib.resources import files

import pytest
from ongrade.cli import main
from pytest import approx

WAREHOUSE = files("ongrade.cases") / "worked-warehouse.toml"
SMALL = """
format = 1
[slab]
size = [8, 8]
thickness = "175 mm"
[concrete]
class = "C32/40"
[ground]
k = "0.05 N/mm3"
[fibres]
re3 = 0.5
[[load]]
case = "wheel"
type = "point"
kind = "dynamic"
at = [4, 4]
force = "40 kN"
plate = ["165 mm", "40 mm"]
[design]
method = "tr34-3"
"""
MEMBERS = """
crack_width = "0.3 mm"
deflection = "2 mm"
factors = { dynamic = 1.7 }
[[design.column]]
name = "C1"
size = ["300 mm", "300 mm"]
depth = "150 mm"
force = "200 kN"
moment = "20 kNm"
[[design.section]]
width = "200 mm"
height = "350 mm"
depth = "300 mm"
steel = "760 mm2"
bar = "22 mm"
moment = "50 kNm"
shear = "30 kN"
links = "400 mm2/m"
"""


@pytest.fixture
def run(tmp_path, capsys):
    def command(name, text, *options):
        (path := tmp_path / "case.toml").write_text(text)
        status = main([name, str(path), *options])
        return status, *capsys.readouterr()

    return command


@pytest.mark.parametrize("left_out", ["", 'E = "33 GPa"'])
def test_the_worked_warehouse(run, left_out):
    status, out, _ = run("check", WAREHOUSE.read_text("utf-8").replace(left_out, ""), "--json", "--no-fe")
    document = json.loads(out)
    checks = {(each["case"], each["check"], each["position"]): each for each in reversed(document["checks"])}
    expected = {
        ("legs", "bending", "internal"): (144e3, 248.7e3),
        ("legs", "bending", "edge"): (144e3, 122.6e3),
        ("legs", "bending", "joint"): (115.2e3, 122.6e3),
        ("legs", "punching-face", "edge"): (144e3, 5.58 * 550 * 131.25),
        ("legs", "punching-perimeter", "edge"): (144e3, 131.3e3),
        ("wheel", "bending", "internal"): (64e3, 182.1e3),
        ("wheel", "bending", "edge"): (64e3, 87.3e3),
        ("storage", "bending", "internal"): (50e3, 78.3e3),
        ("wall", "bending", "internal"): (30e3, 54.9e3),
    }
    for key, (demand, capacity) in expected.items():
        values = [checks[key][name] for name in ("demand", "capacity", "utilisation")]
        assert values == approx([demand, capacity, demand / capacity], rel=0.005), key
    assert (status, document["passed"]) == (1, False)
    for each in document["checks"]:
        assert {each["demand"], each["capacity"]} <= {step["value"] for step in each["working"]}
        assert all(step["formula"] and step["source"] for step in each["working"])


def test_the_summary_leads_with_the_verdict_and_what_governs(capsys):
    assert main(["check", str(WAREHOUSE), "--no-fe"]) == 1
    verdict, governs, *rest = capsys.readouterr().out.splitlines()
    assert verdict.startswith("FAIL") and "144.0 kN against 122.6 kN" in governs
    assert "Not checked" in rest


def test_a_pass_with_the_comparison_and_the_working_in_us_units(run):
    status, out, err = run("check", SMALL.replace("format = 1", 'format = 1\nunits = "us"'), "--working")
    assert (status, out[:4]) == (0, "PASS") and "warning" not in err
    assert "Finite elements beside" in out and "P = γ·Pk = 14.39 kip   with γ = 1.6, Pk = 8.992 kip" in out


def test_columns_and_sections_are_read(run):
    status, out, _ = run("check", SMALL + MEMBERS, "--json", "--no-fe")
    checks = {each["check"]: each for each in json.loads(out)["checks"]}
    assert {"punching-column", "crack-width", "minimum-steel", "shear", "deflection"} <= checks.keys()
    assert (status, checks["bending"]["demand"]) == (0, approx(68e3))


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (SMALL.replace('kind = "dynamic"', ""), "load[1].kind"),
        (SMALL.replace("tr34-3", "tr43"), "design.method"),
        (SMALL + "safety_factor = 0.5", "design.safety_factor"),
        (SMALL + "factors = { racks = 1.2 }", 'did you mean "racking"'),
        (SMALL + 'reading = { case = "weel", position = "edge", ratio = 0.1 }', "design.reading[1].case"),
        (SMALL + MEMBERS.replace('bar = "22 mm"', ""), "design.section[1].bar"),
        (SMALL.replace("re3 = 0.5", ""), "fibres: needs"),
    ],
)
def test_bad_input_exits_2_with_the_key(run, text, key):
    status, out, err = run("check", text, "--json")
    assert (status, out) == (2, "") and key in err


def test_size(run):
    status, out, _ = run("size", SMALL.replace("40 kN", "140 kN"), "--json", "--no-fe")
    document = json.loads(out)
    assert (status, document["passed"], len(document["table"])) == (0, True, 8)
    resized = SMALL.replace("40 kN", "140 kN").replace("175 mm", f"{document['thickness']} m")
    assert run("check", resized, "--no-fe")[0] == 0
    status, out, _ = run("size", SMALL.replace("40 kN", "140 kN"), "--no-fe", "--between", "100mm", "120mm")
    assert (status, out[:31]) == (1, "No thickness from 100 mm to 120")
    assert run("size", SMALL, "--between", "100", "200")[0] == 2
