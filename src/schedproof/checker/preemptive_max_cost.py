"""The objective and the certificates of `preemptive-max-cost`."""

from schedproof.checker.objectives import maximum_cost
from schedproof.checker.one_machine import job_set

objective = maximum_cost
CERTIFICATES = {"job-set": job_set}
