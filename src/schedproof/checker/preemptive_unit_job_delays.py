"""The objective and the certificates of `preemptive-unit-job-delays`.

A proof tree speaks of schedules without preemption, and that is enough (Finta and Liu, Lemma 3).
Take any schedule, and run the jobs whole in the order in which they ended, each in the first free
unit slot that its arcs allow. With unit jobs and whole delays, none ends later than it did.
"""

from schedproof.checker.delays import CERTIFICATES, objective

__all__ = ["CERTIFICATES", "objective"]
