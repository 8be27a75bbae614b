"""The oracles of `preemptive-unit-delays`."""

from schedproof.oracles.precedence_delays import PREEMPTIVE_ORACLES

ORACLES = PREEMPTIVE_ORACLES
