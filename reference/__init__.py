"""Each algorithm as a reader of its paper would write it, repaired where the paper is wrong.

Plain, exact and slow, in a folder a family. A `solve(instance, clock)` works on `instance.jobs`,
and returns a schedule without a certificate.
"""
