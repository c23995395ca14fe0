"""Plate elements, ground, joints, loads, solvers and results."""
