"""What an audit costs for each case, and how a campaign scales."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import HERE, faster, require_same, timed, within

from schedproof import solve
from schedproof.testing.auditing.examiner import Examiner
from schedproof.testing.auditing.running import Audit
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.auditing.search import Budget
from schedproof.testing.auditing.subjects import Command
from schedproof.testing.auditing.tolerance import Tolerance


class Recorded(Command):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.cases = []

    def ask(self, instance):
        self.cases.append(instance)
        return super().ask(instance)


def bench_persistent_audit():
    """The audit's time has everything in it: drawing, solving, the program, and judging."""
    with tempfile.TemporaryDirectory() as folder:
        program = str(Path(folder) / "schrage")
        source = HERE.parent / "examples" / "audit" / "schrage.cpp"
        subprocess.run(["g++", "-O2", "-o", program, source], check=True)
        scope = Scope("rpq", max_jobs=8, layout="rpq")

        def run():
            subject = Recorded([program], scope, 10, persistent=True)
            audit = Audit(Examiner(subject, scope, "jackson", Tolerance()), Budget(3000), str)
            audit.run()
            require_same(audit.report().verdict, "passed")
            return subject.cases

        ours, cases = timed(run, 2)
    solving, _ = timed(lambda: [solve(instance) for instance in cases], 2)
    work = f"`audit rpq --persistent`, {len(cases)} cases of up to 8 jobs, warm"
    yield within(work, ours, solving, "a certified `solve` of each", 10)


def bench_campaign_workers():
    """Units a second over the same time, start-up included, with compiled kernels on disk."""

    def seconds_a_unit(workers, seconds):
        command = [sys.executable, "-m", "schedproof", "campaign", "rpq", "preemptive-deadlines"]
        command += ["--seed", "1", "--json", "--workers", str(workers), "--time", str(seconds)]
        start = time.perf_counter()
        units = json.loads(subprocess.check_output(command))["units"]
        return (time.perf_counter() - start) / units

    seconds_a_unit(2, 5)
    one, two = seconds_a_unit(1, 20), seconds_a_unit(2, 20)
    yield faster("`campaign --workers 2`, for each unit, over 20 s", two, one, "one worker", 1.7)
