"""Oracles for preemptive jobs with position costs."""
