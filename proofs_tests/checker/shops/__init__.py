"""Schedules and certificates of shops, against brute force."""
