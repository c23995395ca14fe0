"""Shrinkage, creep and restraint: the material models, the hand rules, and the slab through its life."""
