"""PyJobShop under audit: the makespan of job shops, flexible job shops and projects.

PyJobShop has no tails, so name a notation without them, such as J|rj,dj|Cmax or PS|prec|Cmax:

schedproof audit 'FJ|rj,dj|Cmax' --allow-unknown --python examples/audit/pyjobshop_adapter.py:answer
"""

from itertools import pairwise
from operator import gt

from pyjobshop import MAX_VALUE, Model, SolveStatus


def add_operations(model, job, machines, operations):
    tasks = [model.add_task(job) for _ in operations]
    for task, operation in zip(tasks, operations, strict=True):
        modes = enumerate(operation.durations) if operation.durations else None
        for machine, duration in modes or [(operation.machine, operation.duration)]:
            if duration is not None:
                model.add_mode(task, machines[machine], duration)
    for before, after in pairwise(tasks):
        model.add_end_before_start(before, after)


def answer(instance):
    model, activities = Model(), {}
    if instance.capacities is None:
        resources = [model.add_machine() for _ in range(instance.machines)]
    else:
        resources = [model.add_renewable(capacity) for capacity in instance.capacities]
    for given in instance.jobs:
        deadline = MAX_VALUE if given.deadline is None else given.deadline
        too_big = any(map(gt, given.demands or (), instance.capacities or ()))
        if deadline < given.release or (too_big and given.duration):
            return "infeasible"  # PyJobShop refuses such a job as bad input
        job = model.add_job(release_date=given.release, deadline=deadline)
        if given.operations:
            add_operations(model, job, resources, given.operations)
        else:
            activities[given.id] = model.add_task(job)
            model.add_mode(activities[given.id], resources, given.duration, list(given.demands))
    for arc in instance.precedences:
        model.add_end_before_start(activities[arc.before], activities[arc.after], arc.delay)
    model.set_objective(weight_makespan=1)
    result = model.solve(time_limit=5, display=False, num_workers=1)
    if result.status != SolveStatus.OPTIMAL:
        return "infeasible" if result.status == SolveStatus.INFEASIBLE else "unknown"
    reply = {"objective": result.objective, "starts": [task.start for task in result.best.tasks]}
    if instance.capacities is None:
        reply["machines"] = [task.resources[0] for task in result.best.tasks]
    return reply
