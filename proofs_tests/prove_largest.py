"""Prove every subject at the largest size that the time allows. `make prove` runs this.

A problem's solver shares one allowance of CPU time with its parts. Every other subject has its own,
which is a quarter as long if it belongs to the checker or to no problem.

The subject that was quickest so far moves up a size. An attempt may use all the time left, or half
while others wait, and is abandoned once it is seen to need far more. Exit code 1 means a
refutation, and 3 that some subject was proved at no size.
"""

import argparse
import json
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from forecast import ProcessorClock, watched

from schedproof.cli.commands.prove import MOST_JOBS
from schedproof.model.errors import InputError
from schedproof.proofs.bounded.proving import CHECKER, all_subjects, prove, subjects_of
from schedproof.proofs.bounded.sizes import TESTED_JOBS


def climb(seconds, names):
    """Print each attempt. Return each subject's largest proof, and whether any was refuted."""
    owners = {
        owner for name in names if name in TESTED_JOBS for owner in all_subjects()[name].problems
    }
    seconds = seconds if owners - {CHECKER} else seconds / 4
    allowance, largest, refuted = ProcessorClock(seconds), dict.fromkeys(names), False
    queue = {name: (0.0, TESTED_JOBS[name]) for name in names if name in TESTED_JOBS}
    while queue:
        name = min(queue, key=queue.get)
        _, jobs = queue.pop(name)
        share, started = (
            ProcessorClock(allowance.remaining() / (1 + bool(queue))),
            time.process_time(),
        )
        outcome = prove(watched(all_subjects()[name], share), jobs, share)
        spent = time.process_time() - started
        result = f"{outcome.paths} paths, {spent:.1f} s"
        print(f"{name}, {jobs} jobs: {outcome.status}, {result}", outcome.reason or "", flush=True)
        if outcome.status == "refuted":
            refuted = True
            print(json.dumps(outcome.counterexample), flush=True)
        elif outcome.status == "proved":
            largest[name] = f"{jobs} jobs, {result}"
            if jobs < MOST_JOBS:
                queue[name] = spent, jobs + 1
    return largest, refuted


def groups_of(names):
    """Return the lists of subjects that share an allowance."""
    asked = dict(map(subjects_of, names)) or {None: list(all_subjects().values())}
    groups = {}
    for name, subjects in asked.items():
        for subject in subjects:
            owner = name or next(iter(subject.problems), None)
            groups.setdefault(owner if owner in all_subjects() else subject.name, []).append(
                subject.name
            )
        if not subjects:
            groups[name] = [name]
    return list(groups.values())


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="problems or subjects (default: all)")
    parser.add_argument("--seconds", type=float, default=600, help="CPU time for each problem")
    parser.add_argument("--workers", type=int, default=os.cpu_count(), help="default: all cores")
    options = parser.parse_args(arguments)
    try:
        groups, run = groups_of(options.names), partial(climb, options.seconds)
    except InputError as error:
        parser.error(str(error))
    if min(options.workers, len(groups)) < 2:
        results = list(map(run, groups))
    else:
        with ProcessPoolExecutor(options.workers, max_tasks_per_child=1) as pool:
            results = list(pool.map(run, groups))
    largest = {name: result for found, _ in results for name, result in found.items()}
    print(f"\nThe largest sizes within {options.seconds:g} CPU seconds a problem:")
    for name, result in largest.items():
        print(f"{name:<34}{result or 'none'}")
    return 1 if any(refuted for _, refuted in results) else 3 if None in largest.values() else 0


if __name__ == "__main__":
    sys.exit(main())
