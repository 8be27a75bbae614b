"""Telling an accepted certificate step by step, in the instance's own names.

This decides nothing. Proofs in steps are replayed with the checker's own rules, so the bounds shown
are those that it found. `telling` chooses among the other modules, one for each group of kinds.
"""
