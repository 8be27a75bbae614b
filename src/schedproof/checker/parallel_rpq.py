"""`parallel-rpq` is `cumulative` with demands of 1."""

from schedproof.checker import cumulative

objective = cumulative.objective
CERTIFICATES = cumulative.CERTIFICATES
