"""Objectives with tails, by induction on the jobs (Sourd and Nuijten, sections 1.1 and 1.2)."""

from __future__ import annotations

import z3

from schedproof.proofs.obligations.record import Obligation, Step, most


def _lateness(wrong: bool) -> Step:
    """With tail - due as its tail, a job's end plus tail is its lateness, and the maxima agree.

    Wrong: tail + due.
    """
    end, tail, due, lateness_so_far, makespan_so_far = z3.Reals("end tail due lateness makespan")
    lateness, completion = (end + tail) - due, end + (tail + due if wrong else tail - due)
    return Step(
        [lateness_so_far == makespan_so_far],
        [
            lateness == completion,
            most(lateness_so_far, lateness) == most(makespan_so_far, completion),
        ],
    )


def _flow_time(wrong: bool) -> Step:
    """Tails add the sum of weight * tail to the weighted flow time. Wrong: the sum of the tails."""
    end, tail, weight, tailed, plain, constant = z3.Reals("end tail weight tailed plain constant")
    added = tail if wrong else weight * tail
    return Step(
        [tailed == plain + constant],
        [tailed + weight * (end + tail) == (plain + weight * end) + (constant + added)],
    )


OBLIGATIONS = (Obligation("lateness", _lateness), Obligation("flow-time", _flow_time))
