"""Binds each problem to its four parts, and offers the operations that work on any problem."""
