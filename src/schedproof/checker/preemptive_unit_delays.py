"""The objective and the certificates of `preemptive-unit-delays`."""

from schedproof.checker.layers import layers
from schedproof.checker.objectives import makespan

objective = makespan
CERTIFICATES = {"layers": layers}
