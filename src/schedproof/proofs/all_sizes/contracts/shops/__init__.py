"""Schedules of shops and projects: their definition, and the bounds of the classical rules."""
