"""Proofs for a few jobs, by following every path of the shipped code on symbolic numbers."""
