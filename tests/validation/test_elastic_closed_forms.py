"""The closed forms against quadrature, each other and their limits. Worked values are in the suite."""

import math
from dataclasses import replace

import numpy as np
import pytest
from ongrade.design import curling, hankel, hetenyi, westergaard
from ongrade.validation.edge import exact_edge
from ongrade.validation.problems import FLOOR, THIN_FLOOR
from scipy.integrate import quad, simpson
from scipy.special import j0, j1


@pytest.mark.parametrize("r", [0.0, 0.15, 0.3, 1.0])
@pytest.mark.parametrize("plate", [FLOOR, THIN_FLOOR, replace(FLOOR, h=0.6, k=2e9)])
def test_hankel_is_the_inverse_of_its_transform(plate, r):
    a, xi = 0.3, np.linspace(1e-9, 4000, 400_001)
    load = 2 * j1(xi * a) / (xi * a)
    w = load / (plate.k + 1 / (1 / (plate.D * xi**4) + 1 / (plate.S * xi**2)))
    net = load - plate.k * w
    found = hankel.circular_load(plate, 2 * math.pi, a, r)
    assert found.w == pytest.approx(simpson(w * j0(xi * r) * xi, x=xi), rel=1e-4)
    moments = (1 + plate.poisson) * simpson(net * j0(xi * r) / xi, x=xi)
    assert found.radial + found.tangential == pytest.approx(moments, abs=1e-4)


def test_the_exact_edge_meets_the_independent_solution_and_westergaard():
    assert exact_edge(FLOOR, 50e3, 0.1) == pytest.approx((4386100, 0.00073429), rel=5e-4)
    assert exact_edge(THIN_FLOOR, 1, 0.03) == pytest.approx(westergaard.edge(FLOOR, 1, 0.03), rel=1e-3)


def test_a_rigid_joint_is_no_joint():
    centre = hankel.circular_load(THIN_FLOOR, 1, 0.1)
    whole = (6 * centre.radial / FLOOR.h**2, centre.w)
    assert exact_edge(THIN_FLOOR, 1, 0.1, 1e20, 1e20) == pytest.approx(whole, rel=1e-3)


def test_the_small_area_radius_joins_the_real_one():
    assert westergaard.equivalent_radius(0, 0.2) == pytest.approx(0.325 * 0.2)
    assert westergaard.equivalent_radius(1.7239, 1) == pytest.approx(1.724, abs=1e-3)
    assert westergaard.equivalent_radius(2, 1) == 2


@pytest.mark.parametrize("formula", [westergaard.corner, westergaard.ioannides_corner])
def test_corner_formulas_refuse_a_footprint_that_makes_them_negative(formula):
    with pytest.raises(ValueError, match="footprint"):
        formula(FLOOR, 1, 1.1 * FLOOR.l)


@pytest.mark.parametrize("x", [-2.0, 0.5, 0.7, 4.0])
def test_a_strip_is_the_sum_of_its_lines(x):
    summed = [
        quad(lambda s, i=i: hetenyi.line_load(0.9, 3, x - s)[i], 0.5, 2, points=[0.7])[0] for i in (0, 1)
    ]
    assert hetenyi.strip_load(0.9, 3, 0.5, 2, x) == pytest.approx(summed)


def test_the_ground_carries_a_line_load():
    assert 2 * quad(lambda x: hetenyi.line_load(0.9, 3, x).pressure, 0, 40)[0] == pytest.approx(3)
    assert quad(lambda x: hetenyi.edge_line_load(0.9, 3, x).pressure, 0, 40)[0] == pytest.approx(3)


def test_no_aisle_is_worse_than_the_critical_one():
    aisle, strip = hetenyi.critical_aisle(0.9)
    for width, block in [
        (0.9 * aisle, strip),
        (1.1 * aisle, strip),
        (aisle, 0.9 * strip),
        (aisle, 1.1 * strip),
    ]:
        assert -2 * hetenyi.strip_load(0.9, 1, width / 2, width / 2 + block).moment < hetenyi.aisle_moment(
            0.9, 1
        )


def test_the_two_lambdas_differ_only_by_poisson_s_ratio():
    assert hetenyi.plate_lambda(FLOOR) == pytest.approx(0.9597 * (1 - 0.2**2) ** 0.25, rel=1e-4)


def test_bradbury_runs_from_free_to_fully_restrained():
    assert curling.bradbury_coefficient(0.01, 1) == pytest.approx(0, abs=1e-9)
    held = curling.restrained_stress(FLOOR.E, FLOOR.poisson, 1e-4)
    assert curling.bradbury(FLOOR, 1e-4, 5000, 5000) == pytest.approx((held, held))
