"""Prove every subject at the largest size that the time allows. `make prove` runs this.

Each problem has one allowance of CPU time for its subjects. The subject that was quickest so far
moves up a size, with an equal share of what is left. Exit code 1 means a refutation, and 3 that
some subject was proved at no size.
"""

import argparse
import json
import sys
import time

from schedproof.cli.commands.prove import MOST_JOBS
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError
from schedproof.proofs.proving import all_subjects, prove, subjects_of
from schedproof.proofs.sizes import TESTED_JOBS


class ProcessorClock(Clock):
    """Counts CPU time, so that a busy machine reaches the same sizes."""

    def __init__(self, seconds):
        super().__init__()
        self.end = time.process_time() + seconds

    def remaining(self):
        return max(0.0, self.end - time.process_time())

    def expired(self):
        return not self.remaining()


def climb(subjects, seconds):
    """Yield each attempt's subject, size, outcome and CPU seconds."""
    allowance = ProcessorClock(seconds)
    queue = {subject.name: (0.0, TESTED_JOBS[subject.name]) for subject in subjects}
    while queue:
        name = min(queue, key=queue.get)
        share, started = ProcessorClock(allowance.remaining() / len(queue)), time.process_time()
        _, jobs = queue.pop(name)
        outcome = prove(all_subjects()[name], jobs, share)
        spent = time.process_time() - started
        yield name, jobs, outcome, spent
        if outcome.status == "proved" and jobs < MOST_JOBS:
            queue[name] = spent, jobs + 1


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="problems or subjects (default: all)")
    parser.add_argument("--seconds", type=float, default=600, help="CPU time for each name")
    options = parser.parse_args(arguments)
    groups = {}
    for subject in all_subjects().values():
        problem = subject.problems[0] if subject.problems else subject.name
        groups.setdefault(subject.name if problem == "checker" else problem, []).append(subject)
    try:
        groups = dict(map(subjects_of, options.names)) or groups
    except InputError as error:
        parser.error(str(error))
    largest, refuted = {}, False
    for group, subjects in groups.items():
        largest |= dict.fromkeys([subject.name for subject in subjects] or [group])
        for name, jobs, outcome, spent in climb(subjects, options.seconds):
            result = f"{outcome.status}, {outcome.paths} paths, {spent:.1f} s"
            print(f"{name}, {jobs} jobs: {result}", outcome.reason or "", sep="  ", flush=True)
            if outcome.status == "proved":
                largest[name] = f"{jobs} jobs, {outcome.paths} paths, {spent:.1f} s"
            elif outcome.status == "refuted":
                refuted = True
                print(json.dumps(outcome.counterexample))
    print(f"\nThe largest sizes within {options.seconds:g} CPU seconds a problem:")
    for name, result in largest.items():
        print(f"{name:<34}{result or 'none'}")
    return 1 if refuted else 3 if None in largest.values() else 0


if __name__ == "__main__":
    sys.exit(main())
