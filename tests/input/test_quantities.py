import math

import pytest
from ongrade import InputError, quantity
from ongrade.model.units import EXAMPLES

# Conversion factors from NIST SP 811.
LBF, PSI, PCF, PCI = 4.448222, 6894.757, 157.0875, 271447.1


@pytest.mark.parametrize(
    ("dimension", "expected", "spellings"),
    [
        (
            "length",
            0.175,
            ["175 mm", "175mm", " 175  MM ", "17.5 cm", "0,175 m", ".175 m", "175\xa0mm", "1.75e2 mm"],
        ),
        ("length", 0.2032, ["8 in", '8"', "8 inches", "8 in.", "8″"]),
        ("length", 0.03175, ["1 1/4 in", "1-1/4 in", "1¼ in", "5/4 in"]),
        ("length", 1.6764, ["5 ft 6 in", "5'-6\"", "5.5 ft", "5.5'"]),
        (
            "force",
            60e3,
            ["60 kN", "60 KN", "60kn", "0.06 MN", "60 000 N", "60,000.0 N", "60.000,0 N", "60'000 N"],
        ),
        ("force", -60e3, ["-60 kN", "−60 kN", "–60 kN"]),
        ("force", 1500, ["1.500 kN", "1,5 kN", "1,5000 kN"]),
        ("force", 29419.95, ["3 t", "3 tonnes", "3000 kg", "3000 kgf"]),
        ("force", 12e3 * LBF, ["12 kip", "12 kips", "12000 lb", "12000 lbs", "12000 lbf"]),
        ("force per length", 2e3 * LBF / 0.3048, ["2 kip/ft", "2 klf", "2000 plf"]),
        ("stress", 33e9, ["33 GPa", "33000 Mpa", "33000 N/mm²", "33 kN/mm2", "33×10³ MPa", "33 x 10^3 MPa"]),
        ("stress", 4e6 * PSI, ["4,000,000 psi", "4e6 psi", "4000 ksi", "4.000.000 lb/in2"]),
        ("pressure", 49033.25, ["5 t/m2", "0.5 kg/cm2", "5 tonnes per sq m"]),
        ("ground modulus", 5e7, ["0.05 N/mm3", "0,05 N/mm³", "0,050 N/mm^3", "0.05 N/mm**3", "50 MPa/m"]),
        ("ground modulus", 5e7, ["50 MN/m3", "50000 kN/m2/m", "50 kPa/mm", "0.05 N mm-3", "0.05 N·mm⁻³"]),
        ("ground modulus", 150 * PCI, ["150 pci", "150 psi/in", "150 lb/in3"]),
        ("unit weight", 150 * PCF, ["150 pcf", "150 lb/ft3"]),
        ("unit weight", 23535.96, ["2400 kg/m3", "2.4 t/m3"]),
        ("density", 29.66382, ["50 lb/yd3", "50 pcy", "29.66382 kg/m³"]),
        ("moment", 40 * 1355.818, ["40 kip-ft", "40 ft·kip", "480 kip*in"]),
        (
            "moment per length",
            14300,
            ["14.3 kNm/m", "14.3 kN·m/m", "14.3 kN.m/m", "14.3 kN m / m", "14300 Nmm/mm"],
        ),
        ("rotational stiffness", 5e6, ["5000 kNm/m/rad", "5000 kNm/m", "5 MNm/(m·rad)"]),
        ("area per width", 193e-6, ["193 mm2/m", "1.93 cm²/m"]),
        (
            "temperature",
            -10,
            ["-10 K", "-10 °C", "-10ºC", "-10 degC", "-10 deg C", "-10 ℃", "-18 degF", "-18 °F"],
        ),
        (
            "thermal expansion",
            1e-5,
            ["10e-6 /K", "10e-6/°C", "10E-6 1/K", "10e-6 per K", "10×10⁻⁶ K⁻¹", "10 µε/K"],
        ),
        ("thermal expansion", 9.9e-6, ["5.5e-6 /degF", "5.5e-6 in/in/°F"]),
        ("time", 3652.5, ["10 years", "120 months", "3652.5 d"]),
        ("angle", math.pi / 2, ["90 deg", "90°", "90 degrees"]),
        ("ratio", 0.7, ["70 %", "70%", "70 per cent", "70 percent"]),
    ],
)
def test_spellings(dimension, expected, spellings):
    for text in spellings:
        assert quantity(text, dimension) == pytest.approx(expected, rel=1e-6), text


def test_without_a_dimension_tonnes_are_a_force_and_kilograms_a_mass():
    assert quantity("175 mm") == 0.175
    assert quantity("3 t") == pytest.approx(29419.95)
    assert quantity("40 kg/m3") == 40


@pytest.mark.parametrize("dimension", EXAMPLES)
def test_the_examples_in_messages_are_right(dimension):
    assert all(quantity(text, dimension) for text in EXAMPLES[dimension])


@pytest.mark.parametrize(
    ("text", "dimension", "cause"),
    [
        ("1,500 kN", "force", "ambiguous.*write 1500 or 1.5"),
        ("3 tons", "force", "ambiguous"),
        ("175", "length", 'no unit.*"175 mm"'),
        (175, "length", 'no unit.*"175 mm"'),
        ("175 kN", "length", 'wrong unit "kN".*a length'),
        ("0.05 N/mm2", "ground modulus", "wrong unit"),
        ("14 kNm", "moment per length", "wrong unit"),
        ("60 kN/m", "force", "wrong unit"),
        ("175 mmm", "length", 'unknown unit "mmm"'),
        ("1.2.3 mm", "length", "not a number"),
        ("1,23,4 mm", "length", "not a number"),
        ("150-175 mm", "length", "unknown unit"),
        ("2 x 60 kN", "force", "unknown unit"),
        ("nan mm", "length", "does not start with a number"),
        ("", "length", "does not start with a number"),
        ("1e999 mm", "length", "too large"),
        ("1/0 in", "length", "divides by zero"),
    ],
)
def test_refusals_give_the_cause(text, dimension, cause):
    with pytest.raises(InputError, match=cause):
        quantity(text, dimension)
