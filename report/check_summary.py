"""The summary that `ongrade check` prints, and the tables that the report shares with it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..design.checks.results import Check, Figure, Verdict
from ..design.checks.section import SOURCES
from ..design.checks.working import Step
from .tables import Table, without_empty_columns
from .text import counted
from .units import Display

if TYPE_CHECKING:
    from .terminal import Terminal


def utilisation_text(utilisation: float) -> str:
    """To two places, but a failure never shows as 1.00."""
    if not math.isfinite(utilisation):
        return "∞"
    return f"{max(utilisation, 1.01) if utilisation > 1 + 1e-9 else utilisation:.2f}"


def verdict_line(verdict: Verdict) -> str:
    source, total = SOURCES[verdict.method].rstrip("†"), len(verdict.checks)
    failed = sum(not check.passed for check in verdict.checks)
    outcome = f"FAIL by {source}: {failed:,} of {counted(total, 'check')} over the limit"
    outcome = outcome if failed else f"PASS by {source}: {counted(total, 'check')}"
    return (
        f"{outcome}, with {counted(len(verdict.warnings), 'warning')}." if verdict.warnings else f"{outcome}."
    )


def title_of(check: Check | Figure, display: Display) -> str:
    at = f" at {display.point(check.at)}" if check.at else ""
    combination = "" if check.case == "all" else f'"{check.case}": '
    return f"{combination}{check.check}, {check.position}, {check.subject}{at}"


def governing_line(verdict: Verdict) -> str:
    check, display = verdict.governing, Display.of(verdict.case)
    demand, capacity = (display.text(value, check.dimension, 4) for value in (check.demand, check.capacity))
    numbers = f"{demand} against {capacity}, utilisation {utilisation_text(check.utilisation)}"
    return f"Governs: {title_of(check, display)}: {numbers}."


def worst_of_each(verdict: Verdict) -> list[Check]:
    """The governing check of each combination, name and position. Those that give an Re3 are all kept."""
    worst: dict[tuple, Check] = {}
    for check in verdict.checks:
        own = check.subject if check.re3_needed is not None else ""
        key = check.case, check.check, check.position, check.dimension, own
        worst[key] = max(worst.get(key, check), check, key=lambda each: each.utilisation)
    return list(worst.values())


def _lead(each: Check | Figure, display: Display) -> list[str]:
    subject = each.subject + (f" (×{each.count:,})" if each.count > 1 else "")
    return [each.case, each.check, each.position, subject, display.point(each.at) if each.at else ""]


def _lead_header(display: Display) -> list[str]:
    return ["Combination", "Check", "Position", "Of", display.heading("At", "plan")]


def _re3_text(re3: float | None) -> str:
    return "" if re3 is None else f"{re3:.3f}" if math.isfinite(re3) else ">1.5"


def checks_table(verdict: Verdict, checks: Sequence[Check] | None = None) -> Table:
    display, checks = Display.of(verdict.case), verdict.checks if checks is None else checks
    rows = [
        [
            *_lead(check, display),
            *(display.text(value, check.dimension, 4) for value in (check.demand, check.capacity)),
            utilisation_text(check.utilisation),
            *map(_re3_text, (check.re3_needed, check.own_re3_needed)),
            "ok" if check.passed else "FAIL",
        ]
        for check in checks
    ]
    header = [*_lead_header(display), "Demand", "Capacity", "Utilisation", "Re3 needed", "By our M", ""]
    note = f"The worst of each kind among {counted(len(verdict.checks), 'check')}."
    return without_empty_columns(header, rows, note if len(checks) < len(verdict.checks) else "")


def figures_table(verdict: Verdict) -> Table:
    """The largest of each figure that has no limit."""
    display = Display.of(verdict.case)
    largest: dict[tuple[str, ...], Figure] = {}
    for figure in sorted(verdict.figures, key=lambda each: each.demand):
        largest[figure.case, figure.check, figure.subject if figure.check == "crack-width" else ""] = figure
    shown = [figure for figure in verdict.figures if any(figure is each for each in largest.values())]
    rows = [[*_lead(each, display), display.text(each.demand, each.dimension)] for each in shown]
    return without_empty_columns([*_lead_header(display), "Value"], rows)


def comparison_table(verdict: Verdict) -> Table:
    display = Display.of(verdict.case)
    rows = [
        [
            each.case,
            "–" if each.utilisation is None else utilisation_text(each.utilisation),
            *(
                display.number(v, "stress")
                for v in (each.stress_bottom, each.stress_top, each.flexural_strength)
            ),
            display.number(each.deflection, "length"),
            display.number(each.contact_fraction, "fraction"),
        ]
        for each in verdict.comparisons
    ]
    columns = {"Bottom": "stress", "Top": "stress", "Strength": "stress", "Deflection": "length"}
    headings = [display.heading(*column) for column in (columns | {"Contact": "fraction"}).items()]
    note = "Elastic stresses with no partial factors. The hand method lets the bottom crack, but not the top."
    return Table(["Combination", "Bending by hand", *headings], rows, note)


def readings_table(verdict: Verdict) -> Table:
    """Each chart reading that was used, beside our own value."""
    display, rows = Display.of(verdict.case), {}
    for check in verdict.checks:
        steps = {step.symbol: step for step in check.working}
        for symbol in ("r", "M"):
            if f"{symbol}own" in steps:
                pair = steps[symbol], steps[f"{symbol}own"]
                position = "edge" if check.position == "joint" else check.position
                name = pair[0].title.removeprefix("Ratio ") if symbol == "r" else "M"
                values = (display.text(step.value, step.dimension) for step in pair)
                rows[check.case, position, name] = [check.case, position, name, *values]
                break
    return Table(["Combination", "Position", "Of", "Chart", "Ours"], list(rows.values()))


def _numbers(step: Step, display: Display) -> str:
    return ", ".join(
        f"{symbol} = {_value(each.value, each.dimension, display)}" for symbol, each in step.inputs.items()
    )


def _value(value: float, dimension: str, display: Display) -> str:
    size = display.size(dimension)
    return display.given(float(f"{value / size:.4g}") * size, dimension)


def working_table(check: Check | Figure, display: Display) -> Table:
    rows = [
        [
            step.title,
            f"{step.symbol} = {step.formula}",
            _numbers(step, display),
            _value(step.value, step.dimension, display),
            step.source,
        ]
        for step in check.working
    ]
    second_hand = "† Seen only second-hand, in other implementations."
    note = second_hand if any("†" in step.source for step in check.working) else ""
    return Table(["Step", "Formula", "With", "Result", "Source"], rows, note)


def print_summary(verdict: Verdict, working: bool = False) -> None:
    """The verdict and what governs, then the checks. With `working`, every check with its working."""
    from .summary import print_title
    from .terminal import Terminal

    terminal = Terminal()
    print_verdict(terminal, verdict)
    terminal.line()
    print_title(terminal, verdict.case)
    print_details(terminal, verdict, verdict.assumed, working)


def print_verdict(terminal: Terminal, verdict: Verdict) -> None:
    terminal.line(verdict_line(verdict), "bold green" if verdict.passed else "bold red")
    terminal.line(governing_line(verdict))


def print_details(terminal: Terminal, verdict: Verdict, assumed: Iterable[str], working: bool) -> None:
    display, shown = Display.of(verdict.case), verdict.checks if working else worst_of_each(verdict)
    styles = ["" if check.passed else "red" for check in shown]
    print_table(terminal, "Checks", checks_table(verdict, shown), styles)
    print_table(terminal, "With no limit to meet", figures_table(verdict))
    print_table(terminal, "Chart readings beside our own analysis", readings_table(verdict))
    print_table(terminal, "Finite elements beside the hand method", comparison_table(verdict))
    for heading, lines in (("Not checked", verdict.not_checked), ("Assumed", tuple(assumed))):
        if lines:
            terminal.heading(heading)
        for line in lines:
            terminal.line(f" - {line}")
    outcomes: list[Check | Figure] = [*verdict.checks, *verdict.figures]
    for each in outcomes if working else ():
        terminal.heading(title_of(each, display))
        for title, equation, numbers, result, source in working_table(each, display).rows:
            terminal.line(f" {title} [{source}]", "dim")
            terminal.line(f"   {equation} = {result}{f'   with {numbers}' if numbers else ''}")
        if isinstance(each, Check):
            terminal.line(f" Utilisation {utilisation_text(each.utilisation)}", "" if each.passed else "red")


def print_table(terminal: Terminal, heading: str, table: Table, styles: Sequence[str] = ()) -> None:
    if table.rows:
        terminal.heading(heading)
        terminal.table(table.header, table.rows, styles)
        if table.note:
            terminal.line(f" {table.note}", "dim")
