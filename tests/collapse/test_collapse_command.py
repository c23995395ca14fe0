"""`ongrade collapse` as a user runs it."""

import json
from importlib.resources import files

import pytest
from ongrade import collapse, load
from ongrade.cli import main

CASE = """
format = 1
[slab]
size = [3, 3]
thickness = "175 mm"
[concrete]
E = "33 GPa"
[ground]
k = "0.05 N/mm3"
[analysis]
accuracy = "3 %"
[yield]
sagging = "7.15 kNm/m"
hogging = "14.3 kNm/m"
[[load]]
case = "leg"
type = "point"
at = [1.5, 0.1]
force = "200 kN"
radius = "100 mm"
[[load]]
case = "night"
type = "temperature"
top_minus_bottom = "-5 K"
"""


@pytest.fixture
def run(tmp_path, capsys):
    def command(text, *options):
        (tmp_path / "case.toml").write_text(text)
        status = main(["collapse", str(tmp_path / "case.toml"), *options])
        return status, *capsys.readouterr()

    return command


def test_json_has_each_combination_s_load_factor_and_curve(run):
    status, out, _ = run(CASE, "--json")
    document = json.loads(out)
    leg, night = document["combinations"]["leg"], document["combinations"]["night"]
    assert (status, document["format"], document["governing"]) == (0, 1, "leg")
    assert 0 < leg["first_yield"] < leg["load_factor"] == leg["curve"][-1]["load_factor"] < 1
    assert leg["at_limit"]["ground_reaction"] == pytest.approx(
        200e3 * leg["load_factor"] + 9 * 4200, rel=1e-4
    )
    assert (
        leg["zones"] and leg["error"] <= 0.03 and leg["curve"][-1]["hogging"] == pytest.approx(1, abs=0.002)
    )
    assert (night["outcome"], night["load_factor"]) == ("unloaded", None)


def test_the_summary_ends_with_the_verdict_in_the_case_s_units(run):
    status, out, _ = run(CASE.replace("format = 1", 'format = 1\nunits = "us"'))
    assert status == 0 and "Load (kip)" in out and "first yield" in out and "no load to raise" in out
    assert out.splitlines()[-1].endswith("It does not carry the loads as given.")


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ('hogging = "14.3 kNm/m"', "", 2, "yield.hogging"),
        ('"14.3 kNm/m"', '"-1 kNm/m"', 2, "yield.hogging"),
        ('accuracy = "3 %"', "self_weight = false", 3, "floats"),
    ],
)
def test_what_cannot_be_analysed_is_refused_with_its_cause(run, old, new, status, words):
    found, out, err = run(
        CASE.replace(old, new)
        .replace('case = "leg"', 'case = "night"')
        .replace('"200 kN"', '"0 kN"' if status == 3 else '"200 kN"')
    )
    assert (found, out) == (status, "") and words in err


def test_the_shipped_example_is_weaker_at_the_joint():
    result = collapse(load(files("ongrade.cases") / "rack-collapse.toml"))
    middle, joint = result.combinations.values()
    assert result.governing is joint and result.warnings == ()
    assert joint.load_factor < 1 < middle.load_factor
