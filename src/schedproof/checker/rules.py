"""The checker's own table of problems. It loads only the family that is asked for."""

from schedproof.checker.objectives import Rules
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import family_of


def rules_of(problem: Problem) -> Rules:
    match family_of(problem):
        case "one_machine":
            from schedproof.checker.one_machine.rules import RULES
        case "parallel":
            from schedproof.checker.parallel.rules import RULES
        case "resources":
            from schedproof.checker.resources.rules import RULES
        case "delays":
            from schedproof.checker.delays.rules import RULES
        case "position":
            from schedproof.checker.position.rules import RULES
        case "shops":
            from schedproof.checker.shops.rules import RULES
    return RULES[problem.name]
