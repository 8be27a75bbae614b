"""The problems, one module a family. Each module has `PROBLEMS`, and `ORDER` to place it."""
