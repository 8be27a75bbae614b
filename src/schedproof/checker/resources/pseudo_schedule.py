"""Checking that a pseudo-preemptive schedule reaches its makespan.

No `energy` or `single-job` certificate proves more than the makespan of any such schedule. With
one that proves as much, the makespan is therefore exactly C(JPPS).
"""

from __future__ import annotations

from schedproof.checker.evidence import RejectionError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, text
from schedproof.model.pseudo_schedule import PseudoSchedule


def check_pseudo_schedule(instance: Instance, schedule: PseudoSchedule) -> None:
    """Require of each job all its work, never ahead of its release nor behind the makespan."""
    jobs = {job.id: job for job in instance.jobs}
    done: dict[str, Number] = {job.id: 0 if job.demand else job.duration for job in instance.jobs}
    time: Number = 0
    for start, end, rates, _ in schedule.blocks:
        where = f"the block from {text(start)} to {text(end)}"
        if not time <= start < end or not rates.keys() <= jobs.keys():
            raise RejectionError("piece", f"{where} is out of order, or names no job")
        if sum(jobs[name].demand * rate for name, rate in rates.items()) > instance.machines:
            raise RejectionError("capacity", f"{where} uses more than {text(instance.machines)}")
        for name, rate in rates.items():
            job, after = jobs[name], done[name] + rate * (end - start)
            for moment, work in ((start, done[name]), (end, after)):
                if rate <= 0 or work > moment - job.release:
                    raise RejectionError("release", f"in {where}, job {name!r} is too far ahead")
                if moment + job.duration - work + job.tail > schedule.makespan:
                    raise RejectionError("objective", f"in {where}, job {name!r} is too far behind")
            done[name] = after
        time = end
    for name, job in jobs.items():
        if done[name] != job.duration:
            raise RejectionError("work", f"job {name!r} gets {text(done[name])} of work")
        if job.release + job.duration + job.tail > schedule.makespan:
            raise RejectionError("objective", f"job {name!r} cannot meet the makespan")
