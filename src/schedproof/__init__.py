"""Exact machine scheduling whose every answer is checked by an independent certificate checker.

The names here, and those of `schedproof.testing`, are the public interface.
"""

from schedproof.catalog.checking import check
from schedproof.catalog.heuristics import schrage
from schedproof.catalog.solving import solve
from schedproof.formats.reading import read, read_all, read_answer, read_answers
from schedproof.formats.writing import to_json, write
from schedproof.model.answer import Answer, Verdict
from schedproof.model.certificate import Certificate
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import InputError, SchedproofError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.job import Job, Precedence
from schedproof.model.numbers import INFINITY
from schedproof.model.schedule import Piece, Schedule
from schedproof.model.translations import to_max_cost

__all__ = [
    "INFINITY",
    "Answer",
    "Certificate",
    "InputError",
    "Instance",
    "Job",
    "Piece",
    "PiecewiseLinear",
    "Precedence",
    "SchedproofError",
    "Schedule",
    "SelfCheckError",
    "UndecidedError",
    "Verdict",
    "check",
    "read",
    "read_all",
    "read_answer",
    "read_answers",
    "schrage",
    "solve",
    "to_json",
    "to_max_cost",
    "write",
]
