"""Summaries, JSON, VTU, pictures and the calculation report."""
