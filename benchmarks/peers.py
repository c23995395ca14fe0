"""Time ongrade beside NGSolve, OpenSeesPy and Pynite, on the same cases and to the same accuracy.

    pip install ".[peers]"
    python benchmarks/peers.py [--cases NAME ...] [--programs WORD ...] [--json FILE]

A time is the median of several warm runs from the case in memory to the peaks, meshing included. The
error is the worst over the case's values in validation/reference/. Each program has a process to itself.

ongrade runs at its default settings, and its time includes its own estimate of the error. The peers
estimate nothing: their settings, in programs/settings.toml, were chosen against the known answers.
"""

from __future__ import annotations

import argparse
import json
import multiprocessing
import operator
import platform
import statistics
import time
import tomllib
from concurrent.futures import ProcessPoolExecutor
from functools import reduce
from importlib import import_module, metadata
from pathlib import Path

import ongrade
import psutil
from ongrade.report.terminal import Terminal

HERE = Path(__file__).parent
REFERENCE = HERE.parent / "validation" / "reference"
CASES = ("corner-lift-off", "curl-lift-off", "nine-panels")
TOLERANCE = 0.01
SECONDS_A_ROW = 10.0
"""Runs are not repeated beyond this."""


def worst_error(name: str, document: dict) -> float:
    errors = [
        abs(reduce(operator.getitem, row["path"], document["combinations"][combination]) - row["value"])
        / row["scale"]
        for combination, rows in json.loads((REFERENCE / f"{name}.json").read_text()).items()
        for row in rows
    ]
    return float(max(errors))


def measure(model: str, name: str, settings: dict, runs: int) -> dict:
    solve = import_module(f"programs.{model}").solve
    case = ongrade.load(REFERENCE / f"{name}.toml")
    solve(case, **settings)  # warms the program up
    times: list[float] = []
    while len(times) < runs and sum(times) < SECONDS_A_ROW:
        start = time.perf_counter()
        document = solve(case, **settings)
        times.append(time.perf_counter() - start)
    return {
        "seconds": statistics.median(times),
        "runs": len(times),
        "error": worst_error(name, document),
        "unknowns": document["unknowns"],
        "settings": settings,
    }


def fastest(program: dict, name: str, runs: int) -> dict:
    """The program's row for one case, with whichever of its `options` is fastest on this machine."""
    rows = []
    for option in program.get("options", [{}]):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            rows.append(
                process.submit(measure, program["model"], name, program[name] | option, runs).result()
            )
    return min(rows, key=operator.itemgetter("seconds"))


def hardware() -> str:
    processor = platform.processor() or platform.machine()
    if (listing := Path("/proc/cpuinfo")).exists():
        names = (line for line in listing.read_text().splitlines() if line.startswith("model name"))
        processor = next(names, f":{processor}").partition(":")[2].strip()
    memory = psutil.virtual_memory().total / 2**30
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {psutil.cpu_count()} cores, {memory:.0f} GiB; {system}"


def print_table(terminal: Terminal, rows: list[dict]) -> None:
    ours = {row["case"]: row["seconds"] for row in rows if row["program"] == "ongrade"}
    cells = [
        [
            row["case"],
            row["program"],
            f"{row['seconds']:.3f}",
            f"{row['seconds'] / ours[row['case']]:.2f}" if row["case"] in ours else "",
            f"{100 * row['error']:.2f}",
            f"{row['unknowns']:,}",
            str(row["runs"]),
            "" if row["error"] <= TOLERANCE else f"misses {TOLERANCE:.0%}",
        ]
        for row in sorted(rows, key=lambda row: CASES.index(row["case"]))
    ]
    header = ["Case", "Program", "Time (s)", "Time / ongrade's", "Worst error (%)", "Unknowns", "Runs", ""]
    terminal.table(header, cells)
    terminal.heading(hardware())
    terminal.line(", ".join(dict.fromkeys(row["version"] for row in rows)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", nargs="+", choices=CASES, default=CASES, metavar="NAME")
    parser.add_argument("--programs", nargs="+", default=[""], metavar="WORD", help="such as ongrade ngsolve")
    parser.add_argument("--runs", type=int, default=7, help="warm runs for each row (default 7)")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the rows to this file")
    args = parser.parse_args()

    terminal, rows, failed = Terminal(), [], False
    for title, program in tomllib.loads((HERE / "programs" / "settings.toml").read_text()).items():
        if not any(word.lower() in title.lower() for word in args.programs):
            continue
        try:
            version = f"{program['package']} {metadata.version(program['package'])}"
        except metadata.PackageNotFoundError:
            terminal.line(f"{title}: skipped, {program['package']} is not installed")
            continue
        for name in (name for name in args.cases if name in program):
            try:
                row = fastest(program, name, max(args.runs, 1))
            except Exception as error:
                terminal.line(f"{title}: failed on {name}: {error!r}. {program.get('needs', '')}")
                failed = True
            else:
                rows.append({"case": name, "program": title, "version": version} | row)
    print_table(terminal, rows)
    if args.json:
        args.json.write_text(json.dumps({"hardware": hardware(), "rows": rows}, indent=1))
    return int(failed or any(row["error"] > TOLERANCE for row in rows))


if __name__ == "__main__":
    raise SystemExit(main())
