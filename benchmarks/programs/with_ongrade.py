"""ongrade at its default settings."""

import ongrade


def solve(case: ongrade.Case) -> dict:
    return ongrade.to_json(ongrade.analyse(case))
