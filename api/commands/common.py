"""Arguments and console output that the commands share."""

from __future__ import annotations

import argparse
import json
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

QUIET_SECONDS = 2.0


def add_case(parser: argparse.ArgumentParser) -> None:
    """The case file, `--json` and `--out`."""
    parser.add_argument("case", type=Path, metavar="CASE", help="the case file (TOML)")
    add_json(parser)
    parser.add_argument("--out", type=Path, metavar="DIR", help="write the results into this folder")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document, in m, N and Pa")


def print_json(document: object) -> None:
    print(json.dumps(document, indent=1, allow_nan=False))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def progress() -> Callable[[str], None]:
    """A reporter that writes to standard error, at most once in `QUIET_SECONDS`: quick work stays silent."""
    start = last = time.monotonic()

    def report(message: str) -> None:
        nonlocal last
        if (now := time.monotonic()) - last >= QUIET_SECONDS:
            last = now
            print(f"[{now - start:4.0f} s] {message}", file=sys.stderr, flush=True)

    return report
