"""The convergence benchmark and the page, at a small size."""

import json
import re
import sys
from importlib import import_module
from pathlib import Path

import ongrade
import pytest


@pytest.fixture
def benchmark_module(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    return import_module


def test_estimates_hold_and_the_page_shows_them(benchmark_module, monkeypatch, tmp_path):
    folder = tmp_path / "validation"
    arguments = ["--quick", "--cases", "edge", "lift-off by day", "--out", str(folder)]
    monkeypatch.setattr(sys, "argv", ["convergence.py", *arguments])
    assert benchmark_module("convergence").main() == 0
    edge = json.loads((folder / "convergence.json").read_text())["cases"]["edge"]
    assert all(0 < row["stress"]["true"] < row["accuracy"] for row in edge["adaptive"])

    writer = benchmark_module("validation_page")
    monkeypatch.setattr(
        writer, "validate", lambda progress: ongrade.validate("friberg", "strip", "sawn, 0.8P")
    )
    monkeypatch.setattr(sys, "argv", ["validation_page.py", "--docs", str(tmp_path)])
    assert writer.main() == 0
    page = (tmp_path / "validation.md").read_text(encoding="utf-8")
    assert "| The 0.8P and 0.6P rules for joints | 3 of 3 | sawn, 0.8P, bottom stress |" in page
    assert "| edge | Fourier transform |" in page
    pictures = re.findall(r"!\[.*?\]\((.*?)\)", page)
    assert len(pictures) == 5 and all((tmp_path / name).is_file() for name in pictures)


def test_an_understated_error_or_a_missed_accuracy_is_a_fault(benchmark_module):
    def faults(understated, true):
        errors = {"true": true, "doubt": 0.0}
        row = {"unknowns": 1, "accuracy": 0.01, "understated": understated}
        rows = [row | {"stress": errors, "deflection": errors}]
        return list(benchmark_module("convergence").faults("edge", {"adaptive": rows, "uniform": []}))

    assert faults(1.9, 0.009) == []
    assert "2.10 times the estimate" in faults(2.1, 0.009)[0]
    assert "1 % is missed" in faults(1.9, 0.011)[0]
