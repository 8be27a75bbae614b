"""The three opinions on every one-machine problem with a minimax objective."""

from schedproof.model.answer import Solver
from schedproof.oracles import one_machine_milp, one_machine_orders, one_machine_z3

ORACLES: dict[str, Solver] = {
    "z3": one_machine_z3.solve,
    "time-indexed": one_machine_milp.solve,
    "enumeration": one_machine_orders.solve,
}
