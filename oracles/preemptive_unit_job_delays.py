"""The oracles of `preemptive-unit-job-delays`."""

from schedproof.oracles.precedence_delays import PREEMPTIVE_ORACLES

ORACLES = PREEMPTIVE_ORACLES
