"""`schedproof solve` from file to file, each run in a process of its own. Times are CPU times."""

import json
import os
import sys
import tempfile
from math import log
from pathlib import Path

from harness import Row, carlier_columns, require_same

SMALL, LARGE = 10**5, 10**6
ALLOWED_GROWTH = LARGE * log(LARGE) / (SMALL * log(SMALL))
MEMORY_LIMIT = 2000


def write_jobs(path, count):
    # A child's peak starts from its parent's, so no lists are made here.
    rows = enumerate(zip(*(column.data for column in carlier_columns(count).values()), strict=True))
    with open(path, "w") as file:
        if path.suffix == ".json":
            file.write('{"jobs": [')
            job = '{}{{"id": "job {}", "release": {}, "duration": {}, "tail": {}}}'
            file.writelines(job.format(",\n" * (k > 0), k, *row) for k, row in rows)
            file.write("]}")
        elif path.suffix == ".csv":
            file.write("Job,Release date,Processing time,Delivery time\n")
            file.writelines("job {},{},{},{}\n".format(k, *row) for k, row in rows)
        else:
            file.write(f"{count}\n")
            file.writelines("{} {} {}\n".format(*row) for _, row in rows)


def solve_file(source, target, *flags):
    """Return the seconds, the peak megabytes and the report of one run."""
    report = target.with_name("report")
    command = [sys.executable, "-m", "schedproof", "solve", source, "--out", target, *flags]
    to_report = (os.POSIX_SPAWN_OPEN, 1, report, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600)
    process = os.posix_spawn(sys.executable, command, os.environ, file_actions=[to_report])
    _, status, usage = os.wait4(process, 0)
    require_same(status, 0)
    megabytes = usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
    return usage.ru_utime + usage.ru_stime, megabytes, report.read_text()


def bench_file_to_file():
    results = set()
    with tempfile.TemporaryDirectory() as name:
        for reads, writes in (("json", "json"), ("csv", "csv"), ("rpq", "json")):
            source, target = Path(name, f"jobs.{reads}"), Path(name, f"answer.{writes}")
            runs = []
            for count in (SMALL, LARGE):
                write_jobs(source, count)
                if count == LARGE and not results:  # compile the kernels, off the clock
                    solve_file(source, target, "--problem", "preemptive-rpq")
                runs.append(solve_file(source, target, "--problem", "preemptive-rpq"))
            (small_time, small_memory, _), (seconds, megabytes, report) = runs
            results.add(report.splitlines()[1])
            require_same(len(results), 1)
            slower, larger = seconds / small_time, megabytes / small_memory
            yield Row(
                f"`solve`, a million jobs, {reads.upper()} to {writes.upper()}, checked",
                f"{slower:.1f}x the time and {larger:.1f}x the memory of 100,000 jobs",
                f"at most {ALLOWED_GROWTH:.0f}x (n log n), under {MEMORY_LIMIT} MB",
                max(slower, larger) <= ALLOWED_GROWTH and megabytes < MEMORY_LIMIT,
                seconds,
                growth=slower,
                megabytes=megabytes,
            )


def bench_many_small_instances():
    count = 10_000
    with tempfile.TemporaryDirectory() as name:
        source, target = Path(name, "cases.jsonl"), Path(name, "answers.jsonl")
        with open(source, "w") as file:
            for seed in range(count):
                columns = carlier_columns(5, seed=seed)
                jobs = [{key: int(columns[key][k]) for key in columns} for k in range(5)]
                print(json.dumps({"problem": "preemptive-rpq", "jobs": jobs}), file=file)
        seconds, _, report = solve_file(source, target, "--json")
    require_same(report.count('"optimal"'), count)
    work = f"`solve`, {count:,} instances of five jobs, JSON Lines, checked"
    yield Row(work, f"{count / seconds:,.0f} instances a second", ours=seconds)
