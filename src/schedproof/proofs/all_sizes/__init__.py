"""Proofs of the shipped code for every size: contracts, their verifier, and their trial runs."""
