"""What to vary: values, keys, and what is refused before any work."""

from dataclasses import replace

import numpy as np
import ongrade
import pytest
from ongrade import InputError
from ongrade.design.sweep import processes
from ongrade.design.sweep.keys import places_of, spelt
from ongrade.design.sweep.values import values_of
from ongrade.design.sweep.variations import first_case, variations


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("150 mm..200 mm step 25 mm", ["150 mm", "175 mm", "200 mm"]),
        ("150..210mm step 25", ["150 mm", "175 mm", "200 mm"]),
        ("0.2 m .. 100 mm step 5 cm", ["0.2 m", "0.15 m", "0.1 m"]),
        ("6..8 in count 3", ["6 in", "7 in", "8 in"]),
        ("-0.1..0.2 step 0.1", [-0.1, 0, 0.1, 0.2]),
        ("-12..0 K step 6", ["-12 K", "-6 K", "0 K"]),
        ("100, 150..200 step 50, 300 mm", ["100 mm", "150 mm", "200 mm", "300 mm"]),
        ("150,175,-200 mm", ["150 mm", "175 mm", "-200 mm"]),
        ("150mm,8 in", ["150mm", "8 in"]),
        ('6", 7 1/2"', ['6"', '7 1/2"']),
        ("0,03; 0,05 N/mm³", ["0.03 N/mm^3", "0,05 N/mm³"]),
        ("0,02..0,04 N/mm3 step 0,02;", ["0.02 N/mm3", "0.04 N/mm3"]),
        ("C25/30, C32/40", ["C25/30", "C32/40"]),
        ("True, false", [True, False]),
        ('[3,4], ["1 m", "2 m"]', [[3, 4], ["1 m", "2 m"]]),
        ('../a.csv, b/c.csv, "c, d.csv"', ["../a.csv", "b/c.csv", "c, d.csv"]),
        ("1, 2, 1", [1, 2]),
        (np.array([0.1, 0.2]), [0.1, 0.2]),
        (range(1, 3), [1, 2]),
    ],
)
def test_values_as_people_write_them(given, expected):
    assert list(values_of(given)) == expected


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("", "no values"),
        ("150..250 mm", "needs a step or a count"),
        ("150..250 mm step 0", "must not be zero"),
        ("1..2 count 1", "2 or more"),
        ("150 mm..250 kN step 25", "not units of one kind"),
        ("150..250 mmm step 25", "unknown unit"),
        ("0,03, 0,05 N/mm3", "decimals or separate"),
        ("0,05 N/mm3", "decimals or separate"),
        ("1,500 kN,2,500 kN", "decimals or separate"),
        ("[1, 2", "is not a value"),
        ("0..1 step 1e-300", "limit of 10,000"),
        (iter(int, 1), "limit of 10,000"),
        (0.2, "expected a list"),
    ],
)
def test_values_that_are_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        values_of(given)


KEYS = {
    "slab": {"size": [6, 6], "zone": [{"thickness": "1 m"}]},
    "load": [{"case": "axle", "at": [1, 1]}, {"case": "axle", "name": "rear"}, {"case": "night"}],
    "combination": [{"name": "ULS 1.2", "factors": {"a.b": 1}}],
}


@pytest.mark.parametrize(
    ("key", "places"),
    [
        ("load[1].at[2]", "load[1].at[2]"),
        ("load[axle].force", "load[1].force load[2].force"),
        ("load[rear].force", "load[2].force"),
        ("load[*].kind", "load[1].kind load[2].kind load[3].kind"),
        ("slab.zone.thickness", "slab.zone[1].thickness"),
        ("slab.size[1] + load[1].at[1]", "slab.size[1] load[1].at[1]"),
        ('combination[ULS 1.2].factors."a.b"', "combination[1].factors.a.b"),
        ("fibres.re3", "fibres.re3"),
    ],
)
def test_keys(key, places):
    assert [spelt(place) for place in places_of(key, KEYS)] == places.split()


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({"slab.thicknes": "150, 200 mm"}, 'slab.thicknes: unknown key; did you mean "thickness"'),
        ({"slob.thickness": "150, 200 mm"}, 'did you mean "slab"'),
        ({"loads[1].pressure": "1, 2 kPa"}, 'did you mean "load"'),
        ({"load[1].presure": "1, 2 kPa"}, 'did you mean "pressure"'),
        ({"load[stor].pressure": "1, 2 kPa"}, 'did you mean "store"'),
        ({"load[0].pressure": "1, 2 kPa"}, "counted from 1 to 1"),
        ({"slab.size.x": "1, 2"}, "say which"),
        ({"slab.thickness.x": "1, 2"}, "has no keys"),
        ({"slab..thickness": "1, 2"}, "is not a key"),
        ({"": "1, 2"}, "is not a key"),
        ({"slab.thickness": "150, 200"}, "has no unit"),
        ({"slab.thickness": "150, 200 kN"}, "wrong unit"),
        ({"slab.size": "[3, 3], [4, 4]", "slab.size[1]": "5, 6"}, "varied already"),
        ({"slab.thickness": "100..300 mm step 1", "ground.k": "1..99 pci step 1"}, "19,899 variations"),
        ({"slab.thickness": "", "load[9].at": "1"}, r"no values\nload\[9\]"),
        ({}, "nothing to vary"),
    ],
)
def test_mistakes_are_refused_before_any_work(floor, monkeypatch, vary, message):
    monkeypatch.setattr(processes, "run", lambda *_: pytest.fail("work was started"))
    with pytest.raises(InputError, match=message):
        ongrade.sweep(floor, vary)


def test_one_readable_variation_among_many_is_enough(floor):
    _, jobs = variations(floor, {"slab.size[1]": [-1, -2, 3, -3]}, "run")
    assert first_case(jobs, print).slab.outline[2] == (3, 3)


def test_a_loaded_case_is_taken_but_not_one_changed_in_code(floor):
    case, vary = ongrade.load(floor), {"slab.thickness": "0.1, 0.3 m"}
    assert [job.case().slab.thickness for job in variations(case, vary, "run")[1]] == [0.1, 0.3]
    with pytest.raises(InputError, match="changed in code"):
        variations(replace(case, ground=ongrade.Ground(1e7)), vary, "run")
