"""Schedules of shops and projects: their definition, and the shift to whole times."""
