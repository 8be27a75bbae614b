"""Oracles for parallel machines, with preemption or with unit jobs."""
