"""`schedproof problems`."""

from schedproof.cli.common import AsJson, print_json
from schedproof.cli.display import print_table
from schedproof.model.problems.registry import all_problems


def command(as_json: AsJson = False) -> None:
    """List the problems. Name one by its short name, its notation, or a special case of it.

    Example: schedproof problems --json
    """
    problems = all_problems()
    if as_json:
        names = ("name", "notation", "summary", "algorithm")
        print_json([{name: getattr(problem, name) for name in names} for problem in problems])
    else:
        rows = [[problem.name, problem.notation, problem.summary] for problem in problems]
        print_table(["name", "notation", "problem"], rows)
