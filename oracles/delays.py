"""The opinions on one machine with precedence delays."""

from schedproof.model.answer import Solver
from schedproof.oracles.one_machine import enumeration, real_times, time_indexed

# The preemptive Z3 model regroups work between releases, which a delay can forbid.
PREEMPTIVE_ORACLES: dict[str, Solver] = {
    "enumeration": enumeration.solve,
    "time-indexed": time_indexed.solve,
}
ORACLES: dict[str, Solver] = {**PREEMPTIVE_ORACLES, "z3": real_times.solve}
