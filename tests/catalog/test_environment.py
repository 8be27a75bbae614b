"""Whatever the user's process did with our libraries before us."""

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
