"""The certificates of the classical methods for shops and sums, and `earliest-ends`."""

from __future__ import annotations

from typing import cast

from schedproof.checker.reading import read_number
from schedproof.checker.resources.energy import read_resource
from schedproof.checker.shops.reasons import relaxed_names
from schedproof.checker.shops.relaxed import soonest_ends
from schedproof.display.walkthrough.phrases import (
    Lines,
    Remark,
    at,
    called,
    job_name,
    named_jobs,
    numbers,
    rows,
    together,
)
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import ratio, text
from schedproof.model.operations import operations_of, relaxation


def earliest_ends(instance: Instance, _: Certificate) -> Lines:
    operations = operations_of(instance)
    for name, end in zip(
        instance.ids, soonest_ends(operations, relaxation(operations)), strict=True
    ):
        yield f"With no wait for a machine, {called(name)} ends at {at(instance, end)} or later."


def smith_order(instance: Instance, certificate: Certificate) -> Lines:
    jobs = operations_of(instance)
    shop = relaxation(jobs)
    order, duration = named_jobs(shop, certificate["jobs"]), shop.columns.duration
    time = min((jobs.release[job] for job in order), default=0)
    yield Remark("Swapping two neighbours out of falling weight per duration never costs less.")
    ends = {}
    for job in order:
        ends[job] = time = time + duration[job]
    alone = {job: jobs.release[job] + duration[job] for job in range(len(shop)) if job not in ends}
    for job, end in (ends | alone).items():
        weight = ratio(jobs.weight[job], jobs.weight_scale)
        yield (
            f"{job_name(instance, job)} takes {at(instance, duration[job])} "
            f"and weighs {text(weight)}. "
            f"{'In this order' if job in ends else 'Alone'} it ends at {at(instance, end)}, which "
            f"costs {at(instance, weight * end)}."
        )


def johnson_order(instance: Instance, certificate: Certificate) -> Lines:
    routes, (one, two) = instance.columns.routes, map(int, numbers(certificate, "steps"))
    first, second = (f"machine {routes[0][step][0].machine}" for step in (one, two))
    yield Remark(
        f"Look at {first} and {second} alone, from time 0. By Johnson's rule this order is the "
        "best. The least head before them and the least tail after them add to its end."
    )
    leaves = ends = 0
    for job in named_jobs(instance, certificate["jobs"]):
        row = [min(mode.duration for mode in step) for step in routes[job]]
        leaves += row[one]
        ends = max(ends, leaves + sum(row[one + 1 : two])) + row[two]
        yield (
            f"{job_name(instance, job)} takes {at(instance, row[one])} on {first}, until "
            f"{at(instance, leaves)}, and {at(instance, row[two])} on {second}, until "
            f"{at(instance, ends)}."
        )


def late_jobs(instance: Instance, certificate: Certificate) -> Lines:
    jobs = operations_of(instance)
    shop = relaxation(jobs)
    named, duration = named_jobs(shop, certificate["jobs"]), shop.columns.duration

    def facts(job: int) -> str:
        work, due = at(instance, duration[job]), at(instance, jobs.due[job])
        return f"{job_name(instance, job)} takes {work} and is due at {due}"

    for job, due in enumerate(jobs.due):
        if jobs.release[job] + duration[job] > due:
            yield f"{facts(job)}, so from {at(instance, jobs.release[job])} it is late even alone."
    if named:
        yield Remark(f"Set aside {together([instance.ids[job] for job in named])}.")
    for row in rows(certificate, "limits"):
        time, length = (text(read_number(value, "limits")) for value in row)
        yield f"The other jobs due by {time}, and at most {length} long, leave less than that free."
    for job in named:
        yield f"{facts(job)}, so it is on time only in place of one of those."


def subsets(instance: Instance, certificate: Certificate) -> Lines:
    jobs = operations_of(instance)
    duration = [own[0].duration for own in jobs.modes]
    yield Remark(
        "Each set of jobs, run first, costs at least the cheapest choice of a last job plus what "
        "the rest of the set costs. A set that is not listed costs as if each job ran first."
    )
    for members in cast("tuple[int, ...]", certificate["sets"]):
        inside = [job for job in range(len(instance)) if members >> job & 1]
        end = at(instance, min(jobs.release) + sum(duration[job] for job in inside))
        names = together([instance.ids[job] for job in inside])
        yield f"The last of {names} ends at {end} or later."


def busy_times(instance: Instance, certificate: Certificate) -> Lines:
    jobs = operations_of(instance)
    shop, parts = relaxation(jobs), read_number(certificate["parts"], "parts")
    _, users, demands = read_resource(shop, certificate["resource"], 0, "resource")
    where = relaxed_names(instance, jobs)[cast("int", certificate["resource"])]
    demand = dict(zip(users, demands, strict=True))
    yield Remark(
        f"Look at {where} alone, with preemption. It costs least to "
        "give all of it to the first released of these, which go by falling weight per work."
    )
    order = named_jobs(shop, certificate["jobs"])
    for k, share in zip(order, numbers(certificate, "shares"), strict=True):
        weight = ratio(jobs.weight[jobs.job[k]] * share, jobs.weight_scale * parts)
        work = at(instance, shop.columns.duration[k] * demand[k])
        yield f"{job_name(shop, k)} has {work} of work, and is charged the weight {text(weight)}."
