"""`rpq` beside CP-SAT with two workers."""

import subprocess
import sys

from harness import Row, carlier_columns, faster, require_data, require_same, timed
from peers import cp_sat

from schedproof import Instance, read_all, solve
from schedproof.fast.engine.choice import forced_engine


def bench_public_files():
    files = [file for file in (require_data() / "rpq").glob("*/*") if file.parent.name != "rp-only"]
    ours, theirs = [], []
    for instance in {instance for file in files for instance in read_all(file)}:
        with forced_engine("compiled"):
            seconds, answer = timed(lambda instance=instance: solve(instance))
        peer, optimum = timed(lambda instance=instance: cp_sat(instance), 2)
        require_same(answer.objective, optimum)
        ours.append(seconds)
        theirs.append(peer)
    work = f"`rpq`, the {len(ours)} distinct public instances, warm, with the check"
    yield faster(f"{work}: in total", sum(ours), sum(theirs), "CP-SAT", 10)
    worst = min(zip(ours, theirs, strict=True), key=lambda pair: pair[1] / pair[0])
    yield faster(f"{work}: our worst", *worst, "CP-SAT", 1)


def bench_hard_files_cold():
    for name in ("data2.dat", "data3.dat", "data4.dat"):
        command = (
            sys.executable,
            "-m",
            "schedproof",
            "solve",
            require_data() / "rpq/headerless" / name,
        )
        seconds, _ = timed(lambda run=command: subprocess.run(run, check=True, capture_output=True))
        work = f"`schedproof solve {name}`, cold, with the check"
        yield Row(work, f"{seconds:.2f} s", "well under 1 s", seconds < 0.5, seconds)


def bench_carlier_family():
    for count, cap in ((1000, 10), (10_000, 20)):
        ours = theirs = 0
        capped = False
        for spread in (15, 20, 25):
            instance = Instance.from_columns("rpq", **carlier_columns(count, spread))
            with forced_engine("compiled"):
                seconds, answer = timed(lambda instance=instance: solve(instance), 2)
            peer, optimum = timed(lambda instance=instance, cap=cap: cp_sat(instance, cap), 1)
            require_same(answer.objective, answer.objective if optimum is None else optimum)
            ours, theirs, capped = ours + seconds, theirs + peer, capped or optimum is None
        work = f"`rpq`, Carlier's family, {count} jobs, k = 15, 20, 25, warm, with the check"
        yield faster(work, ours, theirs, "CP-SAT", 100, capped=capped)
