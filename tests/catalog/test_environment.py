"""Whatever the user's process did with our libraries before us."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import highspy
from schedproof import Instance, Job
from schedproof.testing.differential import compare_methods
from schedproof.fast.engine.choice import never_compiled

solver = highspy.Highs()
solver.setOptionValue("output_flag", False)
solver.setOptionValue("threads", 2)
solver.addVar(0, 1)
solver.run()
with never_compiled():
    for instance in (
        Instance("rpq", [Job("a", 2), Job("b", 1, release=1, tail=3)]),
        Instance("unrelated-preemptive", [Job(k, durations=[2 + k, 3]) for k in range(3)]),
    ):
        print(*compare_methods(instance))
"""


@pytest.mark.slow
def test_the_oracles_work_after_highs_ran_on_two_threads():
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], text=True)
    assert {"time-indexed", "lp"} <= set(output.split())


Z3_PROGRAM = """
import z3
z3.set_param({settings})
from schedproof import Instance, Job, solve
from schedproof.cli import main

jobs = [Job("a", 2), Job("b", 1, release=1, tail=3), Job("c", "7/3", tail=1)]
print(solve(Instance("rpq", jobs), method="oracle", check=False).objective)
main(["prove", "linear-position-slopes", "deadlines", "--jobs", "2"])
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings", ["model=False", "timeout=1, rlimit=10", "'parallel.enable', True, proof=True"]
)
def test_the_global_parameters_of_z3_reach_no_oracle_and_no_proof(settings):
    program = Z3_PROGRAM.format(settings=settings)
    assert subprocess.check_output([sys.executable, "-c", program], text=True).startswith("19/3\n")


@pytest.mark.slow
@pytest.mark.parametrize("command", ["solve {file}", "audit rpq --no-save --shrink-time 0"])
def test_a_picture_needs_no_backend_and_no_home(save, tmp_path, command):
    file, picture = save("a.csv", "job,duration\na,1\n"), tmp_path / "a.svg"
    words = [*command.format(file=file).split(), "--gantt", picture]
    words += ["--", "echo", "-1"] * command.startswith("audit")
    settings = {"MPLBACKEND": "none-such", "MPLCONFIGDIR": str(file / "folder")}
    done = subprocess.run(
        [sys.executable, "-m", "schedproof", *words], env=os.environ | settings, capture_output=True
    )
    assert (picture.exists(), b"atplotlib" in done.stderr) == (True, False)
