"""Closed forms and code clauses, design checks, sizing and sweeps."""
