"""`preemptive-unit-job-delays` without preemption, which gains nothing (Finta and Liu, Lemma 3)."""

from schedproof.reference.delays import solve

__all__ = ["solve"]
