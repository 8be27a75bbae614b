"""`schedproof problems`."""

from schedproof.cli.common import AsJson, print_json
from schedproof.cli.display import print_line, print_table
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import all_problems, family_of
from schedproof.model.problems.shops import CRITERIA

_OBJECTIVES = [(criterion.notation, criterion.summary) for criterion in CRITERIA]
_OBJECTIVES.insert(1, ("Lmax", "maximum lateness"))


def command(as_json: AsJson = False) -> None:
    """List the problems. Name one by its short name, its notation, or a special case of it.

    Example: schedproof problems --json
    """
    if as_json:
        print_json(list(map(_record, all_problems())))
        return
    rows = {
        problem: [problem.name, problem.notation, problem.summary] for problem in all_problems()
    }
    general = [rows.pop(problem) for problem in all_problems() if family_of(problem) == "shops"]
    print_table(["name", "notation", "problem"], list(rows.values()))
    print()
    print_line("Each of these environments takes each objective below, as in 'J|rj|sum wjTj'.")
    print_table(["name", "notation", "environment"], general)
    print()
    print_table(["objective", "minimises the"], _OBJECTIVES)


def _record(problem: Problem) -> dict[str, object]:
    record = {name: getattr(problem, name) for name in ("name", "notation", "summary", "algorithm")}
    if family_of(problem) == "shops":
        record["objectives"] = [notation for notation, _ in _OBJECTIVES]
    return record
