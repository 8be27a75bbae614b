"""Z3 proofs of the shipped code. docs/proofs.md says what they cover and what they trust."""
