"""Charts, drawn."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..text import shortened
from .canvas import GREY, TAG, WIDTH, headline, new_figure, place, png
from .chart import Chart, Series
from .overlay import INK, PALETTE

_COLOURS = (PALETTE[1], PALETTE[0], *PALETTE[2:])


def draw_chart(series: list[dict[str, Any]], **options: Any) -> bytes:
    """Draw a `Chart`, given as its JSON data."""
    chart = Chart(series=[Series(**curve) for curve in series], **options)
    named = sum(bool(curve.label) for curve in chart.series)
    figure = new_figure(3.0 + 0.16 * -(-named // 3))
    axes = place(figure, 0.65, 0.4, WIDTH - 0.85, 2.15)
    headline(axes, chart.title, chart.subtitle)
    keys = []
    for number, curve in enumerate(chart.series):
        xs, ys, colour = np.array(curve.x, float), np.array(curve.y, float), _COLOURS[number % len(_COLOURS)]
        dashes, marker = "--" if curve.style == "dashed" else "-", "o" if curve.style == "marked" else ""
        (line,) = axes.plot(
            xs, ys, color=colour, linewidth=1.1, linestyle=dashes, marker=marker, markersize=2.5
        )
        if curve.style == "filled":
            axes.fill_between(xs, ys, color=colour, alpha=0.12, linewidth=0)
            axes.axhline(0, color=INK, linewidth=0.5)
        if curve.label:
            keys.append((line, f" {shortened(curve.label, 34)}"))
    if chart.log_x:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel=chart.x_title, ylabel=chart.y_title)
    axes.margins(0.02, 0.1)
    axes.yaxis.set_inverted(chart.downward)
    axes.grid(color="#e3e6e9", linewidth=0.4)
    axes.set_axisbelow(True)
    for at, text in chart.rules:
        axes.axvline(at, color=GREY, linewidth=0.6, linestyle=(0, (5, 2)))
        if len(chart.rules) <= 12:
            where: dict[str, Any] = {
                "xycoords": ("data", "axes fraction"),
                "textcoords": "offset points",
                "va": "top",
            }
            axes.annotate(text, (at, 1), (2, -3), fontsize=6.5, color=GREY, rotation=90, **where)
    axes.autoscale_view()
    for x, y, text in chart.notes:
        axes.plot(x, y, "o", markersize=3.5, color="white", markeredgecolor=INK, markeredgewidth=0.7)
        side = 1 if axes.transData.transform((x, y))[0] < axes.bbox.x0 + 0.6 * axes.bbox.width else -1
        where = {"textcoords": "offset points", "ha": "left" if side > 0 else "right", "va": "center"}
        axes.annotate(text, (x, y), (9 * side, 0), fontsize=7, weight="bold", bbox=TAG, **where)
    if keys:
        handles, labels = zip(*keys, strict=True)
        figure.legend(handles, labels, loc="lower left", ncols=3, fontsize=7, bbox_to_anchor=(0.08, 0))
    return png(figure)
