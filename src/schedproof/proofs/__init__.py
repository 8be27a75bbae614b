"""Z3 proofs of the shipped code and of steps in the papers.

docs/explanation/trust.md says what they cover.
"""
