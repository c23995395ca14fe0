"""Time and memory of `ongrade run` on a whole warehouse, at night, and on a tenth of it.

    python benchmarks/scale.py [--times N]

The floor is validation/reference/warehouse.toml. Each row is one whole command, with numba's cache warm.
`--times N` adds a floor N times as wide.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ongrade.report.terminal import Terminal
from peers import REFERENCE, hardware, worst_error

NIGHT = '\n[[load]]\ncase = "racks"\ntype = "temperature"\ntop_minus_bottom = "-6 K"\n'


def variants(folder: Path, times: int) -> dict[str, Path]:
    text = (REFERENCE / "warehouse.toml").read_text()
    header, *legs = (REFERENCE / "warehouse-legs.csv").read_text().splitlines()
    rows = [(float(x), float(y), rest) for x, y, rest in (leg.split(",", 2) for leg in legs)]

    def write(name: str, case: str, kept: list[tuple[float, float, str]]) -> Path:
        (folder / f"{name}.csv").write_text("\n".join([header, *(f"{x},{y},{rest}" for x, y, rest in kept)]))
        path = folder / f"{name}.toml"
        path.write_text(case.replace("warehouse-legs.csv", f"{name}.csv"))
        return path

    tenth = text[: text.index("[[joint]]")] + text[text.index("[[load]]") : text.index("[[probe]]")]
    cases = {
        "a tenth, 600 m²": write(
            "tenth", tenth.replace("[120, 50]", "[12, 50]"), [r for r in rows if r[0] < 12]
        ),
        "warehouse, 6,000 m²": write("warehouse", text, rows),
        "warehouse at night, −6 K": write("night", text + NIGHT, rows),
    }
    if times > 1:
        wide = [(x, y + 50 * copy, rest) for copy in range(times) for x, y, rest in rows]
        cases[f"{times} warehouses"] = write("wide", text.replace(", 50]", f", {50 * times}]"), wide)
    return cases


def command(case: Path) -> tuple[dict, float, float]:
    """The results, the seconds and the peak resident bytes."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "ongrade", "run", case, "--json"], stdout=subprocess.PIPE
    ) as run:
        output = run.stdout.read()
        _, status, usage = os.wait4(run.pid, 0)
    if status:
        raise SystemExit(f"{case.name} failed")
    return (
        json.loads(output),
        time.perf_counter() - start,
        usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--times", type=int, default=1, metavar="N")
    times = parser.parse_args().times
    command(REFERENCE / "nine-panels.toml")  # fills numba's cache
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for title, case in variants(Path(folder), times).items():
            document, seconds, memory = command(case)
            estimate = max(peak["error"] for peak in document["combinations"]["racks"]["peaks"].values())
            known = f"{100 * worst_error('warehouse', document):.2f}" if case.stem == "warehouse" else ""
            legs = case.with_suffix(".csv").read_text().count("\n")
            sizes = f"{legs:,}", f"{document['unknowns']:,}", f"{seconds:.1f}", f"{memory / 1e9:.2f}"
            rows.append([title, *sizes, f"{100 * estimate:.2f}", known, str(len(document["warnings"]))])
    terminal = Terminal()
    header = ["Floor", "Legs", "Unknowns", "Time (s)", "Memory (GB)", "Estimated (%)", "True (%)", "Warnings"]
    terminal.table(header, rows)
    terminal.line(hardware())


if __name__ == "__main__":
    main()
