"""Triangles fitted to a floor: making, grading and searching them."""
