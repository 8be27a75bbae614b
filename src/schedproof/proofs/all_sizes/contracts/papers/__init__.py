"""Lemmas of the papers, which speak of schedules and of no shipped function."""
