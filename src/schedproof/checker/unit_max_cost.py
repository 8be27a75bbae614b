"""The objective and the certificates of `unit-max-cost`."""

from schedproof.checker.objectives import maximum_cost
from schedproof.checker.unit_jobs import job_set

objective = maximum_cost
CERTIFICATES = {"job-set": job_set}
