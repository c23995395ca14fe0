"""The parts of `check`: reading the layout, and putting the clauses to work on it."""
