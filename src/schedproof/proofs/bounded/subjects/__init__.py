"""What is proved of each problem, one module a family. Each module has `SUBJECTS`."""
