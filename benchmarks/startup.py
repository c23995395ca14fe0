"""Whole commands from the shell: help, small cases, and the first run with nothing compiled.

python benchmarks/startup.py
"""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time

from ongrade.report.terminal import Terminal
from peers import REFERENCE, hardware


def seconds(arguments: list[str], runs: int, **environment: str) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        command = [sys.executable, "-m", "ongrade", *arguments]
        subprocess.run(command, check=True, capture_output=True, cwd=REFERENCE, env=os.environ | environment)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        first = seconds(["run", "nine-panels.toml"], 1, NUMBA_CACHE_DIR=cache)
        rows = [["ongrade run nine-panels.toml, the first time", f"{first:.1f}"]]
        for command in (
            "--help",
            "run corner-lift-off.toml",
            "run nine-panels.toml",
            "run nine-panels.toml --json",
        ):
            rows.append([f"ongrade {command}", f"{seconds(command.split(), 7, NUMBA_CACHE_DIR=cache):.2f}"])
    terminal = Terminal()
    terminal.table(["Command", "Time (s)"], rows)
    terminal.line(hardware())


if __name__ == "__main__":
    main()
