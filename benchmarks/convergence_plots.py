"""The plots of convergence.py."""

from __future__ import annotations

import math
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

COLOURS = {"adaptive": "#0b63a8", "uniform": "#c8641b"}
TITLES = {"adaptive": "as the program refines", "uniform": "every element split"}
PLAIN = FuncFormatter(
    lambda value, _: f"{value:,.0f}" if value >= 1000 else f"{value:.10f}".rstrip("0").rstrip(".")
)


def draw(cases: dict, folder: Path) -> None:
    for key, label in (("unknowns", "Unknowns"), ("seconds", "Seconds")):
        _against(cases, key, label).savefig(folder / f"convergence-{key}.png", dpi=100)
    _estimates(cases).savefig(folder / "convergence-estimates.png", dpi=100)


def _largest(row: dict, what: str) -> float:
    """In %, over the peak deflections and stresses."""
    return 100 * max(row["stress"][what], row["deflection"][what])


def _against(cases: dict, key: str, label: str) -> Figure:
    columns = min(3, len(cases))
    rows = math.ceil(len(cases) / columns)
    figure = Figure(figsize=(10, 3 * rows + 0.7), layout="constrained")
    grid = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False)
    for axes, (name, found) in zip(grid.flat, cases.items(), strict=False):
        for series, colour in COLOURS.items():
            x = [row[key] for row in found[series]]
            for what, style, fill in (("true", "o-", colour), ("estimated", "o:", "white")):
                y = [_largest(row, what) for row in found[series]]
                axes.loglog(x, y, style, color=colour, mfc=fill, ms=4, label=f"{what}, {TITLES[series]}")
        doubt = _largest(found["adaptive"][0], "doubt")
        axes.axhspan(1e-4, doubt, color="0.9", label="within the doubt of the true value")
        axes.set(title=name.capitalize(), ylim=(3e-4, 30))
        axes.grid(alpha=0.3)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(PLAIN)
            axis.set_minor_formatter(NullFormatter())
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3) if key == "seconds" else (1,)))
    for axes in grid[-1]:
        axes.set_xlabel(label)
    figure.supylabel("Largest error of a peak deflection or stress, %", fontsize="medium")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    return figure


def _estimates(cases: dict) -> Figure:
    figure = Figure(figsize=(6.4, 5), layout="constrained")
    axes = figure.subplots()
    for marker, (name, found) in zip("os^Dv<", cases.items(), strict=False):
        rows = found["adaptive"] + found["uniform"]
        points = [(100 * estimated, 100 * true) for row in rows for estimated, true in row["peaks"]]
        axes.loglog([x for x, _ in points], [y for _, y in points], marker, ms=5, alpha=0.8, label=name)
    ends = (2e-4, 30)
    axes.loglog(ends, ends, "-", color="0.4", lw=1, label="estimate = true error")
    axes.loglog(ends, [2 * end for end in ends], "--", color="#b3261e", lw=1, label="understated twofold")
    axes.set(xlabel="Estimated error, %", ylabel="True error of a peak, %", xlim=ends, ylim=ends)
    axes.xaxis.set_major_formatter(PLAIN)
    axes.yaxis.set_major_formatter(PLAIN)
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left", fontsize="small")
    return figure
