"""The opinions on one machine with precedence delays."""

from schedproof.model.answer import Solver
from schedproof.oracles import one_machine_milp, one_machine_orders, one_machine_z3

# The preemptive Z3 model regroups work between releases, which a delay can forbid.
PREEMPTIVE_ORACLES: dict[str, Solver] = {
    "enumeration": one_machine_orders.solve,
    "time-indexed": one_machine_milp.solve,
}
ORACLES: dict[str, Solver] = {**PREEMPTIVE_ORACLES, "z3": one_machine_z3.solve}
