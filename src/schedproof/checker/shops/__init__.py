"""Schedules and certificates of shops, projects and the sum objectives.

`pieces` reads a schedule, `feasibility` and `values` decide on integers, and `schedules` says why.
"""
