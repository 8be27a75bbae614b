"""The best algorithms known, on columns of integers, each returning a certificate.

Each problem's module has `solve(instance, clock)`, and may list in `VARIANTS` further shipped
solvers that the differential test compares with it. `engine` explains how kernels run.
"""
