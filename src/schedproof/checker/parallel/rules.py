"""The objective and the kinds of certificate of each problem of this family."""

from schedproof.checker.objectives import Rules, makespan, maximum_cost
from schedproof.checker.parallel.critical_path import path
from schedproof.checker.parallel.preemptive import cut, duals, lone_job
from schedproof.checker.parallel.unit_jobs import job_set, slots, window

PATH = Rules(maximum_cost, {"path": path})
SLOTS = Rules(maximum_cost, {"slots": slots})
JOB_SET = Rules(maximum_cost, {"job-set": job_set})
WINDOW = Rules(makespan, {"window": window})
CUT = Rules(makespan, {"cut": cut, "lone-job": lone_job})
DUALS = Rules(makespan, {"duals": duals, "lone-job": lone_job})

RULES = {
    "critical-path": PATH,
    "uniform-unit": SLOTS,
    "unit-max-cost": JOB_SET,
    "unit-deadlines": WINDOW,
    "identical-preemptive": CUT,
    "uniform-preemptive": CUT,
    "unrelated-preemptive": DUALS,
}
