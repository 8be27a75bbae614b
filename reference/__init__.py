"""Each algorithm as a reader of its paper would write it, repaired where the paper is wrong.

Plain, exact and slow. Each problem's module has `solve(instance, clock)`, which works on
`instance.jobs` and returns a schedule without a certificate.
"""
