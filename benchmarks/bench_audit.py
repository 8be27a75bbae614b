"""What an audit costs for each case, how soon it finds a fault, and how a campaign scales."""

import json
import runpy
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from harness import HERE, Row, faster, require_same, timed, within

from schedproof import solve
from schedproof.testing import AuditError, audit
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

    def ask(self, instance, timeout):
        self.cases.append(instance)
        return super().ask(instance, timeout)


def bench_persistent_audit():
    """The audit's time has everything in it: drawing, solving, the program, and judging."""
    with tempfile.TemporaryDirectory() as folder:
        program = str(Path(folder) / "schrage")
        source = HERE.parent / "examples" / "audit" / "schrage.cpp"
        subprocess.run(["g++", "-O2", "-o", program, source], check=True)
        scope = Scope("rpq", max_jobs=8, layout="rpq")

        def run():
            subject = Recorded([program], scope, persistent=True)
            hunt = Audit(Examiner(subject, scope, "jackson", Tolerance()), Budget(3000), str)
            hunt.run()
            require_same(hunt.report().verdict, "passed")
            return subject.cases

        ours, cases = timed(run, 2)
    solving, _ = timed(lambda: [solve(instance) for instance in cases], 2)
    work = f"`audit rpq --persistent`, {len(cases)} cases of up to 8 jobs, warm"
    yield within(work, ours, solving, "a certified `solve` of each", 10)


def bench_first_finding():
    """The worst of five seeds for each wrong solver, up to the confirmed failure, unshrunk."""
    folder = HERE.parent / "proofs_tests" / "testing"
    for file in ("wrong_solvers.py", "wrong_shop_solvers.py"):
        solvers = runpy.run_path(str(folder / file))
        rows = solvers["WRONG"]
        if file == "wrong_shop_solvers.py":
            rows.append(("room_for_99_operations", "job-shop", "crash", None, {}))
        for name, problem, verdict, _, options in rows:
            flags = {
                key: value
                for key, value in options.items()
                if key not in ("examples", "shrink_time")
            }
            hunts = [partial(first_finding, solvers[name], problem, k, flags) for k in range(5)]
            timed(hunts[0], 1)  # to load and compile what this problem needs
            seconds, report = max((timed(hunt, 1) for hunt in hunts), key=lambda pair: pair[0])
            require_same(report.verdict, verdict)
            asked = " ".join([problem, *flags])
            result = f"{seconds:.2f} s, after {report.examples} cases"
            work = f"`audit {asked}`, first finding in `{name}`"
            yield Row(work, result, "at most 10 s", seconds <= 10, seconds)


def first_finding(solver, problem, seed, options):
    try:
        return audit(solver, problem, seed=seed, shrink_time=0, save=None, **options)
    except AuditError as error:
        return error.report


def bench_campaign_workers():
    """The same units both times, start-up included, with the compiled kernels on disk."""

    def run(workers, units):
        command = [sys.executable, "-m", "schedproof", "campaign", "rpq", "preemptive-deadlines"]
        command += ["--seed", "1", "--json", "--workers", str(workers), "--units", str(units)]
        return timed(lambda: json.loads(subprocess.check_output(command))["examples"], 1)

    run(2, 400)  # so that neither timed run compiles a kernel that only a late unit needs
    (one, cases), (two, same_cases) = run(1, 400), run(2, 400)
    require_same(cases, same_cases)
    yield faster(f"`campaign --workers 2`, {cases} cases in 400 units", two, one, "one worker", 1.7)
