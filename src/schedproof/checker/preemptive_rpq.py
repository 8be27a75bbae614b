"""The objective and the certificates of `preemptive-rpq`."""

from schedproof.checker.objectives import makespan
from schedproof.checker.one_machine import window

objective = makespan
CERTIFICATES = {"window": window}
