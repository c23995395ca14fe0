"""`ongrade check`: run the design checks."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any

from . import common


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_case(parser)
    parser.add_argument("--working", action="store_true", help="print every check with its working")
    parser.add_argument(
        "--no-fe",
        dest="compare",
        action="store_false",
        help="skip the finite-element comparison beside a hand method, which takes long on a large floor",
    )


def run(args: argparse.Namespace) -> int:
    from ..design.checking import check
    from ..report.check_summary import print_summary

    return run_design(args, check, print_summary)


def run_design(args: argparse.Namespace, work: Callable[..., Any], print_summary: Callable[..., None]) -> int:
    """Load the case, put it through `work`, and show and save the result. Exit status 1 unless it passes."""
    from ..model.read import load
    from ..report.document import to_json
    from ..report.files import require_folder

    case, progress = load(args.case), common.progress()
    require_folder(args.out)
    result = work(case, progress, compare=args.compare)
    if args.json:
        common.print_json(to_json(result))
    else:
        print_summary(result, args.working)
    common.warn(result.warnings)
    if args.out is not None:
        from ..report.output import save

        common.warn(save(result, args.out, progress).warnings)
    return 0 if result.passed else 1
