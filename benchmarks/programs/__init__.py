"""The programs that peers.py compares, one model a file, with their settings in settings.toml.

Each model has `solve(case, **settings)`, which goes from an ongrade `Case` to the document that
`ongrade run --json` prints (as much of it as the reference values need). The peers' models cover what
the reference cases hold and no more: a rectangular slab on tensionless ground, joints right across it,
loads on rectangular plates, and temperature gradients.
"""
