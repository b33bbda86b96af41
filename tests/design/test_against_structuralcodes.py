"""The Eurocode clauses beside the fib's structuralcodes, which works in N and mm."""

import numpy as np
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as ec2

from plita.design.codes.en1992 import materials, restraint
from plita.design.settings import ProvidedRebar, Restraint

from .design_cases import EN, basis_of, point


@pytest.mark.parametrize("name", materials.CONCRETES)
def test_concrete(name):
    ours, fck = materials.concrete(name), materials.CONCRETES[name]
    theirs = ec2.fcd(fck, 1, 1.5), ec2.fctm(fck), ec2.Ecm(ec2.fcm(fck))
    assert np.array([ours.fc, ours.fct_ser, ours.E]) / 1e3 == approx(theirs)
    basis = basis_of(EN, name)
    assert basis.code.block(basis).strain == approx(ec2.eps_cu3(fck))


@pytest.mark.parametrize("age", [2, 7, 90])
def test_young_concrete(age):
    mature = materials.concrete("C30/37")
    young, beta = restraint.young(mature, Restraint("end", age=age)), ec2.beta_cc(age, 0.25)
    assert young.fct_ser == approx(mature.fct_ser * ec2.beta_ct(age, 0.25))
    assert approx(ec2.Ecm_time(38, 38 * beta, mature.E)) == young.E


@pytest.mark.parametrize(("M", "N"), [(40, 0), (40, 150), (70, -300), (5, 700)])
@pytest.mark.parametrize(("h", "spacing"), [(200, 100), (200, 200), (350, 125)])
def test_crack_width(M, N, h, spacing):
    basis = basis_of(EN, assume_cracked=True)
    bars = ProvidedRebar(np.full(4, 0.012), np.full(4, spacing / 1e3))
    design = point(basis, None, {"Mx": M, "Nx": N}, h=h / 1e3, provided=bars)
    x, stress, area = design.compression_zone[0, 0] * 1e3, design.steel_stress[0, 0] / 1e3, 36e3 * np.pi / spacing
    alpha = ec2.alpha_e(2e5, ec2.Ecm(38))
    if x:  # our stresses are in equilibrium
        slope = stress / (h - 30 - x)
        parts = np.array([stress * area, slope * (30 - x) * area, -slope / alpha * x * x * 500])
        assert parts.sum() / 1e3 == approx(N, abs=1e-4)
        assert parts @ [h / 2 - 30, 30 - h / 2, x / 3 - h / 2] / 1e6 == approx(M)
        depth, k2 = ec2.hc_eff(h, h - 30, x), ec2.k2(0)
    else:
        change = M / (h - 60) * 1e3 * h / (h - 60)
        depth, k2 = 75, ec2.k2((N / 2 - change) / (N / 2 + change))
    rho = ec2.rho_p_eff(area, 0, 0, 1000 * depth)
    close = spacing <= ec2.w_spacing(24, 12)
    sr = max(ec2.sr_max_close(24, 12, rho, 0.8, k2), 0 if close else ec2.sr_max_far(h, x))  # never the lesser
    strain = ec2.eps_sm_eps_cm(stress, alpha, rho, 0.4, ec2.fctm(30), 2e5)
    assert design.crack_width[0, 0] * 1e3 == approx(ec2.wk(sr, strain))


@pytest.mark.parametrize("N", [0, 400, -100])
@pytest.mark.parametrize(("h", "area"), [(200, 300), (500, 4000)])
def test_shear(N, h, area):
    bars = ProvidedRebar(np.full(4, 0.012), area=np.full(4, area / 1e6))
    design = point(basis_of(EN), {"Qx": 50, "Nx": -N}, h=h / 1e3, provided=bars)
    capacity = ec2.VRdc(30, h - 30, area, 1000, N * 1e3, h * 1000, 20) / 1e3
    assert design.checks["shear"].utilisation == approx(50 / capacity)


def test_minimum_for_crack_control():
    design = point(basis_of(EN), None, {"Mx": 40, "Nx": 400}, h=0.5)
    zone = 500 * (0.8 + 0.96) / (2 * 0.96)
    kc = 0.4 * (1 + 0.8 / (2 / 3 * ec2.fctm(30)))
    assert design.minimum[0, 0] * 1e6 == approx(ec2.As_min(1000 * zone, 500, ec2.fctm(30), ec2.k(500), kc), rel=1e-3)


@pytest.mark.parametrize("age", [3, 28])
def test_autogenous_shrinkage(age):
    strain = restraint.restrained_strain(materials.concrete("C30/37"), Restraint("end", age=age, strain=0, factor=1))
    assert strain == approx(ec2.eps_ca(ec2.beta_as(age), ec2.eps_ca_inf(30)))


def test_end_restraint():
    basis, area = basis_of(EN, restraint={"kind": "end", "age": 28}), 360 * np.pi
    design = point(basis, provided=ProvidedRebar(np.full(4, 0.012), np.full(4, 0.1)))
    strain = ec2.eps_sm_eps_cm_restraint_end(2e5 / ec2.Ecm(38), 2 * area / 2e5, 1, 1, ec2.fctm(30), 2e5)
    width = strain * ec2.sr_max_close(24, 12, area / 75e3, 0.8, 1)
    assert design.checks["restraint crack width"].utilisation == approx(width / 0.3)
