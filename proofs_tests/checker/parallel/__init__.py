"""The parts of the checker of parallel machines, against their definitions."""
