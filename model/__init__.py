"""The case as frozen data in SI units, and the readers that make it from files."""
