"""Instances, answers and bounds as JSON, with exact numbers."""
