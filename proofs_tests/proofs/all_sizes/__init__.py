"""The verifier proves nothing false, and the shipped contracts are proved and notice faults."""
