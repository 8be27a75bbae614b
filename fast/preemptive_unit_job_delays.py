"""`preemptive-unit-job-delays` without preemption, which gains nothing (Finta and Liu, Lemma 3)."""

from schedproof.fast.delays import VARIANTS, solve

__all__ = ["VARIANTS", "solve"]
