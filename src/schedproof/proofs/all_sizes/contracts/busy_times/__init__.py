"""Contracts of `busy-times`: no schedule does the work of a resource sooner than by priority."""
