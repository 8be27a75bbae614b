"""Contracts of the checker: what it accepts is feasible, and no schedule beats its bounds."""
