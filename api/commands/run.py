"""`ongrade run`: analyse a case."""

from __future__ import annotations

import argparse

from . import common

add_arguments = common.add_case


def run(args: argparse.Namespace) -> int:
    from ..design.analysis import analyse
    from ..model.read import load
    from ..report.files import require_folder

    case = load(args.case)
    require_folder(args.out)
    progress = common.progress()
    results = analyse(case, progress)
    if args.json:
        from ..report.document import to_json

        common.print_json(to_json(results))
    else:
        from ..report.summary import print_summary

        print_summary(results)
    common.warn(results.warnings)
    if args.out is not None:
        from ..report.output import save

        common.warn(save(results, args.out, progress).warnings)
    return 0
