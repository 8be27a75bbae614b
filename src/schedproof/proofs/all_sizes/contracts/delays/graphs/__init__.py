"""Acyclic graphs: their order, their paths and their transitive reduction."""
