"""`ongrade new`: a commented case to start from."""

from __future__ import annotations

import argparse

from ..cases.examples import examples, new
from . import common


def add_arguments(parser: argparse.ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("name", nargs="?", metavar="NAME", help="writes NAME.toml; never overwrites")
    what.add_argument("--list", action="store_true", help="list the examples")
    parser.add_argument(
        "--example", default="starter", help="start from this example, with the files it needs"
    )
    common.add_json(parser)


def run(args: argparse.Namespace) -> int:
    if args.list:
        titles = examples()
        document: object = {"examples": titles}
        lines = [f"{name:{max(map(len, titles))}}  {title}" for name, title in titles.items()]
    else:
        paths = [str(path) for path in new(args.name, args.example)]
        document = {"files": paths}
        case = f'"{paths[0]}"' if " " in paths[0] else paths[0]
        lines = [f"Wrote {', '.join(paths)}. Edit the case, then: ongrade run {case}"]
    if args.json:
        common.print_json(document)
    else:
        print(*lines, sep="\n")
    return 0
