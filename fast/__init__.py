"""The best algorithms known, on columns of integers, each returning a certificate.

A folder a family holds the solvers. They stand on `structures`, and `engine` runs their kernels.
"""
