"""Crack width and minimum steel of a rectangular section, by ENV 1992-1-1 (1991) with a term for fibres.

Lengths are in m, areas in m², stresses in Pa and moments in N·m. Loads are those in service.
"""

from __future__ import annotations

from .validity import not_negative, positive, require

STEEL_MODULUS = 200e9
FIBRE_TENSION = 0.37
"""The tension that fibres carry across a crack, over their equivalent flexural strength."""


def steel_ratio(area: float, width: float, h: float, d: float) -> float:
    """ρ: the steel over the concrete within 2.5 times the cover to the bars' centre, and within h."""
    positive(area=area, width=width)
    require(0 < d < h, "the steel must lie inside the section")
    return area / (width * min(2.5 * (h - d), h))


def crack_spacing(bar: float, rho: float, *, ribbed: bool = True, bending: bool = True) -> float:
    """s = 50 mm + 0.25k₁k₂∅/ρ. k₁ is 0.8 for ribbed bars, 1.6 for plain; k₂ 0.5 in bending, 1 in tension."""
    positive(bar=bar, rho=rho)
    return 0.05 + 0.25 * (0.8 if ribbed else 1.6) * (0.5 if bending else 1) * bar / rho


def steel_stress(moment: float, area: float, d: float) -> float:
    """σs = M/(0.9d·As) in the cracked section."""
    positive(area=area, d=d)
    not_negative(moment=moment)
    return moment / (0.9 * d * area)


def cracking_moment(flexural_strength: float, width: float, h: float) -> float:
    """f·b·h²/6. Its `steel_stress` is σsr."""
    positive(flexural_strength=flexural_strength, width=width, h=h)
    return flexural_strength * width * h**2 / 6


def relieved_stress(stress: float, feq: float, width: float, h: float, area: float) -> float:
    """σs or σsr, less the force of fibres that carry 0.37·feq over 0.9h. Not below zero."""
    not_negative(feq=feq)
    positive(area=area)
    return max(0.0, stress - FIBRE_TENSION * feq * 0.9 * h * width / area)


def mean_strain(stress: float, at_cracking: float, *, ribbed: bool = True, sustained: bool = True) -> float:
    """ε = σs/Es·(1 − β₁β₂(σsr/σs)²). β₁ is 1 ribbed, 0.5 plain; β₂ 1 short-term, 0.5 sustained.

    The formula is for a cracked section. Below σsr it is that of a crack that has formed earlier, with
    σsr/σs held at 1.
    """
    not_negative(stress=stress, at_cracking=at_cracking)
    ratio = 1.0 if stress <= at_cracking else at_cracking / stress
    return stress / STEEL_MODULUS * (1 - (1 if ribbed else 0.5) * (0.5 if sustained else 1) * ratio**2)


def width_factor(h: float, *, restraint: bool = False) -> float:
    """β: 1.7 under load. Under restraint 1.3 up to 300 mm thick, rising to 1.7 at 800 mm."""
    positive(h=h)
    return 1.3 + 0.4 * min(max((h - 0.3) / 0.5, 0), 1) if restraint else 1.7


def crack_width(beta: float, spacing: float, strain: float) -> float:
    """w = β·s·ε. It holds while the steel is elastic."""
    not_negative(spacing=spacing, strain=strain)
    return beta * spacing * strain


def minimum_steel(
    fct: float, feq: float, tension_area: float, stress: float, *, bending: bool = True
) -> float:
    """As = kc·0.8·(fct − 0.37feq)·Act/σs, with kc 0.4 in bending and 1 in tension. Not below zero."""
    positive(fct=fct, tension_area=tension_area, stress=stress)
    not_negative(feq=feq)
    return (0.4 if bending else 1) * 0.8 * max(0.0, fct - FIBRE_TENSION * feq) * tension_area / stress
