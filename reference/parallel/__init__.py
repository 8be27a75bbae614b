"""Textbook algorithms for parallel machines, with preemption or with unit jobs."""
