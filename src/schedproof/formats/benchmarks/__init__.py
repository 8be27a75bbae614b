"""Readers of the public benchmarks' files. `layouts` tells which one a file needs."""
