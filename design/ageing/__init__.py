"""Shrinkage, creep and restraint: the material models, the hand rules, and the slab followed through its life."""
