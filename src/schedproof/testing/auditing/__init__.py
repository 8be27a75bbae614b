"""Hunting for the smallest input that another solver gets wrong."""
