"""Contracts of the replay of `nogoods`: a system that it refutes has no solution."""
