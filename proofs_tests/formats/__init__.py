"""The readers and `check`, on the inputs that tell them from their mutants."""
