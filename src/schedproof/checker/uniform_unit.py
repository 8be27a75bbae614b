"""The objective and the certificates of `uniform-unit`."""

from schedproof.checker.objectives import maximum_cost
from schedproof.checker.unit_jobs import slots

objective = maximum_cost
CERTIFICATES = {"slots": slots}
