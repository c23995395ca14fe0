"""The slab in its own plane: shrinkage and temperature against friction, joints and restraints.

A vector in plan is one complex number, x + iy, so that displacements and forces have one value a node.
"""
