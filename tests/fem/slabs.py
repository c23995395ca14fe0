"""Small cases for the solver's tests."""

import numpy as np
import ongrade as og

E, NU, K, H, GAMMA = 33e9, 0.2, 5e7, 0.175, 24e3


def floor(*loads, size=(6, 4), outline=None, h=H, k=K, bonded=False, zones=(), analysis=None, **rest):
    """Bonded ground comes without self-weight, as in the closed forms."""
    slab = rest.pop("slab", None) or (og.Slab(h, outline) if outline else og.Slab.rectangle(*size, h))
    analysis = og.Analysis(**{"self_weight": not bonded, **(analysis or {})})
    return og.Case(
        slab, og.Concrete(E, NU), og.Ground(k, not bonded, zones), loads, analysis=analysis, **rest
    )


def solved(case):
    (result,) = og.analyse(case).combinations.values()
    return result


def leg(at, force=50e3, side=0.2, **rest):
    return og.PointLoad("a", at, force, plate=(side, side), **rest)


def night(difference=-10):
    return og.TemperatureLoad("a", difference)


def box(x0, y0, x1, y1):
    return ((x0, y0), (x1, y0), (x1, y1), (x0, y1))


def values(result):
    return {name: peak.value for name, peak in result.peaks.items()}


def assert_same_peaks(one, other, tolerance):
    """Each peak is measured against the largest of its kind."""
    a, b = values(one), values(other)
    for kind in (("w_max", "w_min"), ("stress_bottom", "stress_top"), ("ground_pressure",)):
        scale = max(abs(a[name]) for name in kind)
        np.testing.assert_allclose([b[n] for n in kind], [a[n] for n in kind], rtol=0, atol=tolerance * scale)
