import math

import pytest
from ongrade import quantity
from ongrade.report.text import csv_text, file_stems
from ongrade.report.units import Display, figures


@pytest.mark.parametrize(
    ("given", "dimension", "metric", "us"),
    [
        ("8 in", "length", "203 mm", "8.00 in"),
        ("12 kip", "force", "53.4 kN", "12.0 kip"),
        ("600 psi", "stress", "4.14 MPa", "600 psi"),
        ("150 pci", "k", "0.0407 N/mm³", "150 pci"),
        ("150 pcf", "unit_weight", "23.6 kN/m³", "150 pcf"),
        ("10 kNm/m", "moment", "10.0 kNm/m", "2.25 kip·ft/ft"),
        ("10 kN/m", "line_force", "10.0 kN/m", "0.685 kip/ft"),
        ("10 kPa", "pressure", "10.0 kPa", "209 psf"),
        ("-10 K", "temperature", "-10.0 K", "-18.0 °F"),
        ("5.5e-6 /degF", "expansion", "9.90 µε/K", "5.50 µε/°F"),
        ("30 kg/m3", "dosage", "30.0 kg/m³", "50.6 lb/yd³"),
    ],
)
def test_values_in_both_systems(given, dimension, metric, us):
    assert Display("metric").text(quantity(given), dimension) == metric
    assert Display("us").text(quantity(given), dimension) == us


def test_places_are_in_the_plan_unit_whatever_the_system():
    assert Display("metric", "ft").point((3.048, -1e-9)) == "(10, 0)"
    assert Display("us", "mm").point((1.2, 0.0004)) == "(1200, 0)"
    assert Display().point((512345.678, 6123456.5)) == "(512345.678, 6123456.5)"


@pytest.mark.parametrize(
    ("value", "shown"),
    [(9.996, "10.0"), (12345.6, "12346"), (-0.012345, "-0.0123"), (-1e-12, "0"), (math.inf, "∞")],
)
def test_three_figures_with_no_exponent(value, shown):
    assert figures(value) == shown


def test_file_names_are_safe_and_distinct():
    names = [
        "../../up",
        "a/b",
        "a\\b",
        "a b",
        "A B",
        "a-b-2",
        "CON",
        "",
        "...",
        "-rf",
        "ü" * 300,
        "ü" * 301,
        "x\0",
    ]
    stems = file_stems(names)
    assert len({stem.casefold() for stem in stems.values()}) == len(names)
    for stem in stems.values():
        assert 0 < len(stem.encode()) < 100
        assert not set(stem) & set('./\\:*?"<>|\0 ') and stem[0] != "-" and stem != "CON"
    assert file_stems(["wheel", "Nachtlast_ü"]) == {"wheel": "wheel", "Nachtlast_ü": "Nachtlast_ü"}


def test_a_cell_is_never_a_formula():
    assert [csv_text(text) for text in ("=1+1", " @x", "-wind", "wheel")] == [
        "'=1+1",
        "' @x",
        "'-wind",
        "wheel",
    ]
