import json
import re
from pathlib import Path

import ongrade
import pytest
from ongrade.cases.examples import examples
from ongrade.cli import main


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("example", examples())
def test_every_example_comes_with_its_files_and_reads_without_a_warning(example):
    case = ongrade.load(ongrade.new("jobs/hall 2.1", example)[0])
    assert case.origin.name == "hall 2.1.toml" and case.title and case.origin.warnings == ()


def test_the_new_case_runs_and_passes_its_checks(capsys):
    assert main(["new", "floor"]) == 0
    assert "ongrade run floor.toml" in capsys.readouterr().out
    assert main(["check", "floor.toml", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["passed"]


def test_nothing_is_overwritten_or_left_half_done(tmp_path, capsys):
    for name in ("floor.toml", "drawn-floor.csv"):
        (tmp_path / name).write_text("mine")
    assert main(["new", "floor.toml"]) == main(["new", "other", "--example", "drawn-floor"]) == 2
    assert capsys.readouterr().err.count("already exists") == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine", "mine"]


def test_two_cases_can_share_an_examples_files():
    assert ongrade.new("a", "drawn-floor")[1:] == ongrade.new("b", "drawn-floor")[1:]


def test_the_list_and_a_misspelt_example(capsys):
    assert main(["new", "--list", "--json"]) == 0
    assert "Forklift" in json.loads(capsys.readouterr().out)["examples"]["forklift"]
    assert main(["new", "a", "--example", "forklit"]) == main(["new", "."]) == 2
    assert 'did you mean "forklift"' in capsys.readouterr().err


def test_the_manuals_examples_work(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "case-file.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.S))
    (tmp_path / "floor.toml").write_text(blocks["toml"])
    assert ongrade.load("floor.toml").origin.warnings == ()
    exec(blocks["python"], names := {})
    assert names["results"].warnings == ()


@pytest.mark.parametrize("example", ["warehouse-bay", "lorry-yard", "us-pavement", "drawn-floor"])
def test_the_smaller_examples_are_floors_that_pass(example):
    assert ongrade.check(ongrade.load(ongrade.new("floor", example)[0])).passed
