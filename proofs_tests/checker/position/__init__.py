"""The parts of the checker of position costs, against their definitions."""
