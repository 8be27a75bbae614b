"""A CP-SAT model under audit. It speaks JSON Lines, and needs OR-Tools but not schedproof.

schedproof audit rpq-deadlines --persistent --max-jobs 30 -- python examples/audit/cp_sat.py
"""

import json
import sys

from ortools.sat.python import cp_model


def answer(instance):
    jobs, model = instance["jobs"], cp_model.CpModel()
    horizon = max(job["release"] for job in jobs) + sum(job["duration"] for job in jobs)
    makespan = model.new_int_var(0, horizon + max(job["tail"] for job in jobs), "makespan")
    intervals = []
    for job in jobs:
        start = model.new_int_var(job["release"], horizon, "")
        intervals.append(model.new_fixed_size_interval_var(start, job["duration"], ""))
        model.add(makespan >= start + job["duration"] + job["tail"])
        if "deadline" in job:
            model.add(start + job["duration"] <= job["deadline"])
    model.add_no_overlap(intervals)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status != cp_model.OPTIMAL:
        return {"status": "infeasible" if status == cp_model.INFEASIBLE else "unknown"}
    schedule = [
        {
            "job": job["id"],
            "start": solver.value(interval.start_expr()),
            "end": solver.value(interval.end_expr()),
        }
        for job, interval in zip(jobs, intervals, strict=True)
    ]
    return {"status": "optimal", "objective": solver.value(makespan), "schedule": schedule}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)
