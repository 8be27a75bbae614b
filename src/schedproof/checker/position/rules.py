"""The objective and the kinds of certificate of each problem of this family."""

from schedproof.checker.objectives import Rules
from schedproof.checker.position import common_due_date, linear, slotted, two_machines
from schedproof.checker.position.overload import overload
from schedproof.checker.position.prices import linear_cost

LINEAR = Rules(linear_cost, {"prices": linear.prices})
COMMON_DUE_DATE = Rules(common_due_date.objective, {"prices": common_due_date.prices})
TWO_MACHINES = Rules(linear_cost, {"prices": two_machines.prices})
SLOTTED = Rules(slotted.objective, {"prices": slotted.prices, "overload": overload})

RULES = {
    "linear-position": LINEAR,
    "common-due-date": COMMON_DUE_DATE,
    "two-machine-position": TWO_MACHINES,
    "slotted-position": SLOTTED,
}
