"""A CP-SAT job shop under audit. It reads JSON Lines, and replies with start times.

schedproof audit job-shop --persistent -- python examples/audit/cp_sat_job_shop.py
"""

import json
import sys

from ortools.sat.python import cp_model


def answer(instance):
    jobs, model = instance["jobs"], cp_model.CpModel()
    work = sum(operation["duration"] for job in jobs for operation in job["operations"])
    horizon = max(job["release"] for job in jobs) + work
    makespan = model.new_int_var(0, horizon + max(job["tail"] for job in jobs), "makespan")
    machines, starts = [[] for _ in range(instance["machines"])], []
    for job in jobs:
        ready = job["release"]
        starts.append([model.new_int_var(0, horizon, "") for _ in job["operations"]])
        for start, operation in zip(starts[-1], job["operations"], strict=True):
            model.add(start >= ready)
            ready = start + operation["duration"]
            if operation["duration"]:  # CP-SAT would keep an empty interval out of any other
                interval = model.new_fixed_size_interval_var(start, operation["duration"], "")
                machines[operation["machine"]].append(interval)
        model.add(makespan >= ready + job["tail"])
        if "deadline" in job:
            model.add(ready <= job["deadline"])
    for intervals in machines:
        model.add_no_overlap(intervals)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 0
    status = solver.solve(model)
    if status != cp_model.OPTIMAL:
        return {"status": "infeasible" if status == cp_model.INFEASIBLE else "unknown"}
    times = [[solver.value(start) for start in row] for row in starts]
    return {"objective": solver.value(makespan), "starts": times}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)
