"""The schedule check, the objective and the kinds of certificate of this family."""

from schedproof.checker.objectives import Rules
from schedproof.checker.shops.objectives import objective
from schedproof.checker.shops.schedules import check_operations
from schedproof.model.problems.shops import PAIRS

SHOPS = Rules(objective, {}, check_operations)

RULES = {problem.name: SHOPS for problem in PAIRS}
