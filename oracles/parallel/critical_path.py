"""The oracles of `critical-path`."""

from __future__ import annotations

import z3

from schedproof.model.answer import Answer, Solver, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.schedule import Piece, tidy
from schedproof.oracles.modelling.scope import require_at_most
from schedproof.oracles.modelling.z3_tools import constant, minimise, value_of
from schedproof.oracles.one_machine.real_times import cost_term
from schedproof.oracles.parallel import enumeration


def solve_in_z3(instance: Instance, clock: Clock) -> Answer:
    """Minimise the largest cost over real start times, with a machine for each job."""
    require_at_most("Z3", len(instance), 60, "jobs")
    jobs, worst = instance.jobs, z3.Real("worst")
    start = {job.id: z3.Real(f"start{number}") for number, job in enumerate(jobs)}
    end = {job.id: start[job.id] + constant(job.duration) for job in jobs}
    rules = [start[job.id] >= constant(job.release) for job in jobs]
    rules += [end[arc.before] <= start[arc.after] for arc in instance.precedences]
    rules += [cost_term(job, end[job.id]) <= worst for job in jobs]
    model = minimise(rules, worst, clock)
    pieces = [
        Piece(job.id, machine, value_of(model, start[job.id]), value_of(model, end[job.id]))
        for machine, job in enumerate(jobs)
    ]
    return decided(value_of(model, worst), tidy(pieces))


ORACLES: dict[str, Solver] = {"z3": solve_in_z3, "enumeration": enumeration.solve}
