"""The objective and the certificates of `unit-deadlines`."""

from schedproof.checker.objectives import makespan
from schedproof.checker.unit_jobs import window

objective = makespan
CERTIFICATES = {"window": window}
