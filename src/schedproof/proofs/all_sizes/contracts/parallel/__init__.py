"""Schedules on uniform and unrelated machines, and the certificates that bound them."""
