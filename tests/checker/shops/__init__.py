"""Schedules and certificates of shops, on worked examples."""
