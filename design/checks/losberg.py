"""The checks of Losberg's method: bending with the restraint stresses, and punching at h/2."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from ...model.criteria import ChartReading
from ...model.errors import InputError
from .. import hetenyi
from ..clauses import combining, losberg
from ..clauses.losberg import Place
from ..clauses.validity import caution
from . import points, spread
from .layout import Group
from .loading import Loading
from .moments import Pattern
from .patterns import Candidate, candidates
from .points import Outcome
from .results import Check, Subject
from .sites import Site
from .survey import Job
from .working import Sheet

OWN = "our yield analysis"
CHART = "chart reading in the case"
_SHRINKAGE = {
    "internal": "0.27·Re3·ffl + 0.012·μ·(L + B)/2",
    "joint": "0.27·Re3·ffl + 0.012·μ·L/2",
    "edge": "(0.27·Re3·ffl + 0.012·μ·L)/2",
    "jointed corner": "0.27·Re3·ffl",
}
_TEMPERATURE = {"internal": "E·α·ΔT/2", "joint": "E·α·ΔT/4", "edge": "E·α·ΔT/4", "jointed corner": "0"}


def checks(job: Job, loading: Loading) -> Iterator[Outcome]:
    """The quick ones first."""
    if job.case.ground.friction is None:
        raise InputError('ground.friction: missing; method "losberg" needs it for the shrinkage stress')
    yield from _areas(job, loading)
    yield from points.over_groups(job, loading, _local_checks)
    yield from _lines(job, loading)
    for site, found in candidates(job, loading):
        each = (_point_loads(job, loading, site, candidate) for candidate in found)
        yield max(each, key=lambda check: (round(check.utilisation, 9), check.own_re3_needed or 0))


def _local_checks(job: Job, group: Group, subject: Subject, sheet: Sheet) -> Iterator[Outcome]:
    for checks_of in (points.punching_at_half_depth, points.shared_dowels, points.deflection):
        yield from checks_of(job, group, subject, sheet.continued())


def _place(site: Site) -> Place:
    if site.shape == "corner":
        return "jointed corner" if site.kept < 1 else "free corner"
    return "internal" if not site.sides else "joint" if site.kept < 1 else "edge"


def _reading(job: Job, cases: tuple[str, ...], position: str, lines: bool = False) -> ChartReading | None:
    for reading in job.design.readings:
        if ((reading.case,), reading.position, reading.ratio is None) == (cases, position, lines):
            job.readings_used.add(reading)
            return reading
    return None


def _restrained(job: Job, site: Site) -> Sheet:
    """The section's sheet, with the restraint stresses and the moment Mu that is left for the loads."""
    design, section, place = job.design, job.section(site), _place(site)
    difference = design.temperature
    if difference is None:
        difference = losberg.TEMPERATURE[design.exposure or "outdoors"]
        job.notes.assume(f"design.temperature = {difference:g} K, as {design.exposure or 'outdoors'}")
    sheet, (length, width) = section.sheet.continued(), job.survey.plan.largest_panel
    friction, expansion = job.case.ground.friction or 0.0, job.case.concrete.thermal_expansion
    sheet.given("distance", L=length, B=width)
    sheet.given("number", μ=friction)
    sheet.given("expansion", α=expansion)
    sheet.given("temperature", ΔT=difference)
    thermal = losberg.temperature_stress(place, section.plate.E, expansion, difference)
    sheet.step("Temperature stress", f"σt = {_TEMPERATURE[place]}", thermal, "stress")
    shrinkage = losberg.shrinkage_stress(place, section.re3, section.strength, friction, length, width)
    sheet.step(
        "Shrinkage stress, in MPa with lengths in metres", f"σs = {_SHRINKAGE[place]}", shrinkage, "stress"
    )
    strength = losberg.resistance(section.sagging / section.hogging, section.strength)
    formula = "(1 + Re3)·ffl" if job.case.fabric is None else "(1 + m/m′)·ffl"
    sheet.step("Strength of the yielded slab", f"fu = {formula}", strength, "stress")
    left = max(0.0, strength - thermal - shrinkage) * site.h**2 / 6
    sheet.step("Moment m + m′ left for the loads", "Mu = (fu − σt − σs)·h²/6", left, "moment")
    return sheet


def _re3_needed(job: Job, site: Site, sheet: Sheet, moment: str, symbol: str, title: str) -> float:
    section, place = job.section(site), _place(site)
    fabric = losberg.bending_stress(section.sagging - section.re3 * section.hogging, site.h)
    stress = losberg.bending_stress(sheet[moment].value, site.h) + sheet["σt"].value - fabric
    needed = losberg.re3_needed(place, stress, section.strength, *(sheet[s].value for s in ("μ", "L", "B")))
    equation = f"{symbol} = least toughness with fu ≥ 6·{moment}/h² + σt + σs"
    return sheet.step(title, equation, needed, "number")


def _with_re3(job: Job, site: Site, sheet: Sheet, check: Callable[..., Check], own: bool) -> Check:
    needed = _re3_needed(job, site, sheet, "M", "Re3need", "Re3 needed")
    ours = _re3_needed(job, site, sheet, "Mown", "Re3own", "Re3 needed by our own moment") if own else None
    return replace(check("Re3need", "Re3own"), re3_needed=needed, own_re3_needed=ours)


def _ratio(job: Job, site: Site, found: Candidate, sheet: Sheet, name: str) -> bool:
    """Put the ratio r into the sheet, and say whether our own stands beside a reading as `rown`."""
    reading, plate = _reading(job, found.cases, site.shape), job.section(site).plate
    source = "our finite elements" if site.shape == "corner" else OWN
    if reading is None or reading.ratio is None:
        sheet.step(f"Ratio {name}", "r = solved", job.moments.ratio(found.pattern, plate), "number", source)
        return False
    sheet.step(f"Ratio {name}", "r = as given", reading.ratio, "number", CHART)
    if job.compare:
        sheet.step(
            f"Our own {name}", "rown = solved", job.moments.ratio(found.pattern, plate), "number", source
        )
    return job.compare


def _point_loads(job: Job, loading: Loading, site: Site, found: Candidate) -> Check:
    place, number = _place(site), len(found.pattern.loads)
    text = " with ".join(found.names) + f", {number} loads" * (number > 1) + job.survey.siting.describe(site)
    subject = Subject(loading.name, site.position, text, found.at)
    sheet = job.section(site).sheet.continued() if place == "free corner" else _restrained(job, site)
    force = found.elastic if place == "free corner" else found.force
    sheet.given("force", Pk=found.service)
    sheet.given("number", γ=force / found.service)
    neighbours = ", each neighbour xᵢ away counted as Pᵢ(1 − xᵢ/1.5l)" * (site.shape == "corner")
    sheet.step(
        f"{'Load with impact' if place == 'free corner' else 'Design load'}{neighbours}",
        "P = γ·Pk",
        force,
        "force",
    )
    if site.kept < 1:
        equation = f"P = {points.kept_share(site, sheet)}P"
        force = sheet.step("Load that stays on this side of the joint", equation, site.kept * force, "force")
    own = _ratio(job, site, found, sheet, "m′/P" if site.shape == "corner" else "M/P")
    ratio = sheet["r"].value
    if site.shape == "corner":
        for symbol, r in (("σ", "r"), ("σown", "rown"))[: 1 + own]:
            stress = losberg.bending_stress(sheet[r].value * force, site.h)
            sheet.step(
                f"Elastic stress at the top{' by our own ratio' * (r != 'r')}",
                f"{symbol} = 6·{r}·P/h²",
                stress,
                "stress",
            )
        if place == "free corner":
            sheet.step("Load at which the top cracks", "Pu = m′/r", sheet["m′"].value / ratio, "force")
        else:  # the top cracks before the bottom yields, so that M = (1 + m/m′)·r·P
            capacity = sheet["Mu"].value / (1 + sheet["m"].value / sheet["m′"].value) / ratio
            sheet.step("Load at which the top cracks", "Pu = Mu/((1 + m/m′)·r)", capacity, "force")
        return subject.check("bending", sheet, "P", "Pu", "σ", "σown")
    sheet.step("Moment m + m′", "M = r·P", ratio * force, "moment")
    if own:
        sheet.step("Our own moment", "Mown = rown·P", sheet["rown"].value * force, "moment")
    sheet.step("Capacity", "Pu = Mu/r", sheet["Mu"].value / ratio, "force")
    return _with_re3(job, site, sheet, lambda *shown: subject.check("bending", sheet, "P", "Pu", *shown), own)


def _lines(job: Job, loading: Loading) -> Iterator[Check]:
    for run in spread.runs(job, loading):
        subject, site = run.subject(job, loading), run.site
        lines = [(run.line, 0.0), *run.beside]
        if site.sides:
            section = job.section(site)
            sheet, plate = section.sheet.continued(), section.plate
            force = combining.corner_load([line.service for line, _ in lines], [x for _, x in lines], plate.l)
            sheet.given("line_force", p=force)
            moment = -site.kept * hetenyi.edge_line_load(plate.lam, force, math.pi / (4 * plate.lam)).moment
            equation = f"Me = {points.kept_share(site, sheet)}0.322·p/λ"
            sheet.step("Hogging behind an edge, unfactored", equation, moment, "moment", "Hetényi")
            yield _elastic(subject, sheet, "Me")
        yield _yielding_lines(job, run, subject)


def _yielding_lines(job: Job, run: spread.Run, subject: Subject) -> Check:
    """Lines at an edge take the moment of the inside of the slab, with the edge's restraint stresses."""
    sheet, lines = _restrained(job, run.site), [(run.line, 0.0), *run.beside]
    total = sum(line.design for line, _ in lines)
    views = ([(side * x, line.design / total, line.load.width / 2) for line, x in lines] for side in (1, -1))
    layout = min(
        sorted((round(x - min(view)[0], 4), 0.0, round(p, 5), a) for x, p, a in view) for view in views
    )
    reading = _reading(job, tuple({line.load.case for line, _ in lines}), "internal", lines=True)
    sheet.given("line_force", p=total)
    if reading is not None:
        sheet.step("Moment m + m′", "M = as given", reading.moment or 0.0, "moment", CHART)
    if reading is None or job.compare:
        arm = job.moments.ratio(Pattern("lines", tuple(layout)), job.section(run.site).plate)
        sheet.step("Ratio of M to the total design load", "r = solved", arm, "length", OWN)
        title, symbol = ("Our own moment", "Mown") if reading else ("Moment m + m′", "M")
        sheet.step(title, f"{symbol} = r·p", arm * total, "moment")
    own = reading is not None and job.compare
    return _with_re3(
        job, run.site, sheet, lambda *shown: subject.check("bending", sheet, "M", "Mu", *shown), own
    )


def _areas(job: Job, loading: Loading) -> Iterator[Check]:
    for pressure, site, subject in spread.pressures(job, loading):
        sheet = _restrained(job, site)
        sheet.given("pressure", q=pressure)
        moment = hetenyi.aisle_moment(job.section(site).plate.lam, pressure)
        sheet.step(
            "Hogging in an aisle of the worst width, unfactored",
            "M = 0.168·q/λ²",
            moment,
            "moment",
            "Hetényi",
        )
        yield _elastic(subject, sheet, "M")
        needed = _re3_needed(job, site, sheet, "M", "Re3need", "Re3 needed")
        yield replace(subject.check("bending", sheet, "M", "Mu", "Re3need"), re3_needed=needed)


def _elastic(subject: Subject, sheet: Sheet, moment: str) -> Check:
    stress = losberg.bending_stress(sheet[moment].value, sheet["h"].value)
    sheet.step("Elastic stress at the top", f"σ = 6·{moment}/h²", stress, "stress")
    return subject.check("cracking", sheet, "σ", "ffl")


def unused_readings(job: Job) -> None:
    for number, reading in enumerate(job.design.readings, 1):
        if reading not in job.readings_used:
            caution(
                f'design.reading[{number}] is not used: it needs method = "losberg", and loads of the case '
                f'"{reading.case}" alone in the position "{reading.position}"'
            )
