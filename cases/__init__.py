"""Example case files."""
