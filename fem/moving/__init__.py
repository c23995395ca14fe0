"""Loads that move: the search for their worst positions, and the envelope.

`screen` tries a lattice of positions with one factorisation for each tile of the floor, `climb` improves the
best of them, and `solve` solves the winners in full. The first two work on a `patch` of the floor, for the
change from the state under the fixed loads. Coordinates are measured from the mesh's origin.
"""

from .solve import solve_moving

__all__ = ["solve_moving"]
