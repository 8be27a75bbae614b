"""What a new machine gets: every command here starts with an empty cache of compiled kernels."""

import json
import os
import subprocess
import sys
import tempfile

from harness import Row, require_data, require_same, timed


def run(cache, *arguments):
    """Return the seconds that a command takes, and its last record."""
    command = [sys.executable, "-m", "schedproof", *map(str, arguments), "--json"]
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    seconds, done = timed(lambda: subprocess.run(command, env=environment, capture_output=True), 1)
    return seconds, json.loads(done.stdout.splitlines()[-1])


def bench_first_solve():
    shops = require_data() / "jobshop"
    for name, optimum, most in (("ft06", 55, 1), ("ft10", 930, 45)):
        with tempfile.TemporaryDirectory() as cache:
            seconds, answer = run(cache, "solve", shops / name)
        require_same((answer["status"], answer["objective"]), ("optimal", optimum))
        work = f"`schedproof solve {name}`, nothing compiled, with the check"
        yield Row(work, f"{seconds:.1f} s", f"within {most} s", seconds <= most, seconds)


def bench_repeated_short_solves():
    shop, runs, answer = require_data() / "jobshop" / "ft10", 0, {"status": None}
    with tempfile.TemporaryDirectory() as cache:
        while answer["status"] != "optimal" and runs < 10:
            (seconds, answer), runs = run(cache, "solve", shop, "--time-limit", 10), runs + 1
    work = "`schedproof solve ft10 --time-limit 10`, repeated from nothing compiled"
    result = f"{answer['status']} in run {runs}"
    yield Row(work, result, "optimal in the end", answer["status"] == "optimal", seconds)


def bench_first_campaign():
    with tempfile.TemporaryDirectory() as cache:
        options = "--time", 60, "--workers", 2, "--seed", 1, "--save", cache
        seconds, report = run(cache, "campaign", *options)
    require_same((report["failures"], report["undecided"]), ([], []))
    targets, missed = len(report["problems"]) + len(report["claims"]), len(report["not_reached"])
    result = f"{targets - missed} of {targets} targets, {report['examples']} cases"
    work = "`campaign --time 60 --workers 2`, nothing compiled"
    yield Row(work, result, "every target", not missed, seconds)


def bench_compile():
    with tempfile.TemporaryDirectory() as cache:
        (first, report), (again, _) = run(cache, "compile"), run(cache, "compile")
    result = f"{len(report['compiled'])} kernels; {again:.1f} s to find them all again"
    yield Row("`schedproof compile`, nothing compiled", result, ours=first)
