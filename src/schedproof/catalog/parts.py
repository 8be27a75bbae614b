"""A problem's fast algorithm, reference, oracles and checker, from its family's table."""

from schedproof.catalog.families.entry import Parts
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import family_of


def parts_of(problem: Problem) -> Parts:
    match family_of(problem):
        case "one_machine":
            from schedproof.catalog.families.one_machine import PARTS
        case "parallel":
            from schedproof.catalog.families.parallel import PARTS
        case "resources":
            from schedproof.catalog.families.resources import PARTS
        case "delays":
            from schedproof.catalog.families.delays import PARTS
        case "position":
            from schedproof.catalog.families.position import PARTS
        case "shops":
            from schedproof.catalog.families.shops import PARTS
    return PARTS[problem.name]
