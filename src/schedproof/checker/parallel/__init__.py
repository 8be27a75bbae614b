"""The certificates of parallel machines, with preemption or with unit jobs."""
