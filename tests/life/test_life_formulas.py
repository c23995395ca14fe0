"""The material models and the section away from their worked values, which are in the validation suite."""

import math

import numpy as np
import ongrade as og
import pytest
from ongrade.design.ageing import rules

E, BARS = 30e9, [(1000e-6, 0.05), (2000e-6, 0.55)]


@pytest.mark.parametrize(
    ("make", "key"),
    [
        (lambda: og.CEBFIP1990(30e6, 0.3, 0.3), "humidity"),
        (lambda: og.CEBFIP1990(30e6, 70, 0.3), "humidity"),
        (lambda: og.CEBFIP1990(90e6, 0.6, 0.3), "fck"),
        (lambda: og.CEBFIP1990(30e6, math.nan, 0.3), "humidity"),
        (lambda: og.CEBFIP1990(30e6, 0.6, 0.3).creep(10, 0.1), "age at loading"),
        (lambda: og.ACI209(30e6, 0.6, 0.02), "size"),
        (lambda: og.ACI209(30e6, 0.6, 0.3, cement="slow"), "cement"),
        (lambda: og.ACI209(30e6, 0.6, 0.3, steam_cured=True), "curing"),
        (lambda: rules.restraint_factor(3.2, 10, 0.2), "friction"),
        (lambda: og.CreepSection(0.3, 0.6, [(1e-3, 560)], E), "bar depth"),
        (lambda: og.CreepSection(0.3, 0.6, BARS, E).long_term(0.2, method="dischinger"), "creep"),
    ],
)
def test_a_formula_refuses_outside_its_range(make, key):
    with pytest.raises(og.InputError, match=f"^{key}: "):
        make()


def test_aci_warns_of_early_loading():
    with pytest.warns(UserWarning, match="from 7 days"):
        og.ACI209(30e6, 0.6, 0.3).creep(100, 3)


def test_aci_standard_conditions_give_its_standard_values():
    standard = og.ACI209(30e6, 0.4, 0.15)
    assert standard.shrinkage(42) == pytest.approx(390e-6)
    assert standard.creep(math.inf, 7) == pytest.approx(2.35, rel=0.005)


def test_aci_for_a_steam_cured_thick_slab_in_damp_air():
    concrete = og.ACI209(30e6, 0.9, 0.8, curing=2, steam_cured=True, cement="rapid", fines=0.6)
    assert concrete.strength(7) == pytest.approx(30e6 * 7 / (0.7 + 0.98 * 7))
    assert concrete.shrinkage(57) == pytest.approx(390e-6 * 0.3 * 1.2 * math.exp(-0.944) * 1.02)
    factors = 1.13 * 2**-0.094 * 0.667 * 2 / 3 * (1 + 1.13 * math.exp(-4.26)) * 1.024
    assert concrete.creep(math.inf, 2) == pytest.approx(2.35 * factors)


@pytest.mark.parametrize(
    ("force", "moment"), [(-5e5, 3e5), (3e5, 2e5), (-4e6, 1e5), (8e5, 2e4), (0, -1e5), (-2e5, -1.5e5)]
)
@pytest.mark.parametrize("later", [False, True])
def test_a_cracked_section_is_in_equilibrium(force, moment, later):
    section = og.CreepSection(0.3, 0.6, BARS, E, force=force, moment=moment, net=False)
    start, y = section.short_term(), (np.arange(20000) + 0.5) * 0.6 / 20000
    concrete, state = np.minimum(E * (start.top_strain + start.curvature * y), 0), start
    if later:
        state = section.long_term(2, 3e-4, "effective")
        concrete = (concrete < 0) * E / 3 * (state.top_strain + state.curvature * y + 3e-4)
    forces = np.append(concrete * 0.3 * 0.6 / 20000, np.multiply(state.steel, [1000e-6, 2000e-6]))
    assert forces.sum() == pytest.approx(force, abs=300)
    assert forces @ (np.append(y, [0.05, 0.55]) - 0.3) == pytest.approx(moment, abs=100)


def test_plain_concrete_creeps_freely_by_every_method():
    section = og.CreepSection(0.3, 0.6, [], E, force=-1.8e6)
    for method in ("effective", "age-adjusted", "rate-of-creep", "dischinger"):
        assert section.long_term(2, 1e-4, method).top_strain == pytest.approx(-10e6 / E * 3 - 1e-4)
    concrete = og.CEBFIP1990(30e6, 0.6, 0.2)
    expected = -10e6 / E * (1 + concrete.creep(400, 28)) - concrete.shrinkage(400) + concrete.shrinkage(28)
    assert section.step_by_step(concrete, 28, 400, 10).top_strain == pytest.approx(expected)


def test_a_cracked_section_with_no_steel_cannot_bend():
    with pytest.raises(og.NoSolution, match="lacks steel"):
        og.CreepSection(0.3, 0.6, [], E, moment=1e4).short_term()


def test_the_restraint_factor_is_interpolated_both_ways():
    assert rules.restraint_factor(1.5, 15 * 0.2, 0.2) == pytest.approx(0.3)
    assert rules.restraint_factor(0.2, 500, 0.2) == 1
