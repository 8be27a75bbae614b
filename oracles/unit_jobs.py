"""The two opinions on every problem with unit jobs on parallel machines."""

from schedproof.model.answer import Solver
from schedproof.oracles import parallel_orders, unit_jobs_milp

ORACLES: dict[str, Solver] = {
    "time-indexed": unit_jobs_milp.solve,
    "enumeration": parallel_orders.solve,
}
