"""Contracts of `nogoods`: a schedule below the bound solves the system, and outlives the replay."""
