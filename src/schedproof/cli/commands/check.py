"""`schedproof check`."""

from typing import Annotated

import typer

from schedproof.catalog.checking import check
from schedproof.cli.common import AsJson, Exit, Machines, ProblemOption, TimeLimit, print_json
from schedproof.cli.display import print_line
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances, read_answers
from schedproof.formats.source import open_source
from schedproof.model.errors import InputError


def command(
    instance_file: Annotated[str, typer.Argument(metavar="INSTANCE", help="The instances.")],
    answer_file: Annotated[str, typer.Argument(metavar="ANSWER", help="Their answers, in order.")],
    problem: ProblemOption = None,
    machines: Machines = None,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Judge anyone's answers.

    With a certificate, nothing is solved. Without one, the answer is compared with a certified
    optimum. An instance file that names no problem is read as the problem that the answer names.

    Example: schedproof check examples/workshop.rpq answer.json
    """
    if instance_file == answer_file == "-":
        raise InputError("only one of INSTANCE and ANSWER can be standard input")
    answers = read_answers(answer_file)
    options = ReadOptions(problem, machines, answers[0].problem if answers else None)
    instances = list(labelled_instances(open_source(instance_file), options))
    if len(instances) != len(answers):
        raise InputError(
            f"{answer_file}: the number of answers is {len(answers)}, "
            f"but the number of instances in {instance_file} is {len(instances)}"
        )
    wrong = undecided = False
    for (label, instance), answer in zip(instances, answers, strict=True):
        verdict = check(instance, answer, time_limit=time_limit)
        wrong, undecided = wrong or not verdict, undecided or answer.status == "unknown"
        if as_json:
            print_json({"valid": verdict.valid, "reason": verdict.reason})
        else:
            judged = f"{'Valid' if verdict else 'Invalid'} {answer.status} answer"
            line = f"{label}{': ' * bool(label)}{judged} to {instance.problem}: {verdict.reason}."
            print_line(line, "green" if verdict else "red")
    raise typer.Exit(Exit.WRONG if wrong else Exit.UNDECIDED if undecided else Exit.DONE)
