"""`schedproof check`."""

from dataclasses import replace
from typing import Annotated

import typer

from schedproof.catalog.checking import check
from schedproof.cli.common import AsJson, Exit, TimeLimit, number_option, print_json
from schedproof.cli.display import print_line
from schedproof.cli.reading import reads_instances
from schedproof.formats.json.bounds import read_results
from schedproof.formats.options import ReadOptions
from schedproof.formats.shops import labelled_subjects
from schedproof.formats.source import open_source
from schedproof.model.answer import Answer
from schedproof.model.bounds import Bounds, Tightening
from schedproof.model.errors import InputError
from schedproof.model.shop import SHOPS


@reads_instances
def command(
    instance_file: Annotated[str, typer.Argument(metavar="INSTANCE", help="The instances.")],
    answer_file: Annotated[str, typer.Argument(metavar="ANSWER", help="Their answers, in order.")],
    options: ReadOptions,
    upper_bound: Annotated[
        str | None, typer.Option(metavar="UB", help="The makespan that a tightening must hold for.")
    ] = None,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Judge anyone's answers, lower bounds or tightenings.

    With a certificate, nothing is solved. Without one, the answer is compared with a certified
    optimum. An instance file that names no problem is read as the problem that the answer names.

    Example: schedproof check examples/workshop.rpq answer.json
    """
    if instance_file == answer_file == "-":
        raise InputError("only one of INSTANCE and ANSWER can be standard input")
    answers, upper = read_results(answer_file), number_option("--upper-bound", upper_bound)
    if upper is not None:
        tightenings = [answer for answer in answers if isinstance(answer, Tightening)]
        if len(tightenings) < len(answers):
            raise InputError(f"--upper-bound is for tightenings, and {answer_file} holds others")
        answers = [replace(answer, upper_bound=upper) for answer in tightenings]
    if answers and answers[0].problem not in SHOPS:
        options = options._replace(default_problem=answers[0].problem)
    instances = list(labelled_subjects(open_source(instance_file), options))
    if len(instances) != len(answers):
        raise InputError(
            f"{answer_file}: the number of answers is {len(answers)}, "
            f"but the number of instances in {instance_file} is {len(instances)}"
        )
    wrong = undecided = False
    for (label, instance), answer in zip(instances, answers, strict=True):
        verdict = check(instance, answer, time_limit=time_limit)
        wrong |= not verdict
        undecided |= isinstance(answer, Answer) and answer.status == "unknown"
        if as_json:
            print_json({"valid": verdict.valid, "reason": verdict.reason})
        else:
            judged = f"{'Valid' if verdict else 'Invalid'} {_what(answer)} {instance.problem}"
            line = f"{label}{': ' * bool(label)}{judged}: {verdict.reason}."
            print_line(line, "green" if verdict else "red")
    raise typer.Exit(Exit.WRONG if wrong else Exit.UNDECIDED if undecided else Exit.DONE)


def _what(answer: Answer | Bounds | Tightening) -> str:
    if isinstance(answer, Answer):
        return f"{answer.status} answer to"
    return "lower bound on" if isinstance(answer, Bounds) else "tightening of"
