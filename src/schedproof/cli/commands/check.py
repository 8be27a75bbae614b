"""`schedproof check`."""

import sys
from typing import Annotated

import typer

from schedproof.catalog.checking import check
from schedproof.catalog.checking_questions import kind_of, machines_of
from schedproof.cli.common import AsJson, Exit, Steps, TimeLimit, number_option, print_json
from schedproof.cli.display import print_line, print_note, print_short_proof
from schedproof.cli.reading import reads_instances
from schedproof.display.wording import counted, printable
from schedproof.formats.options import ReadOptions
from schedproof.formats.questions import Question, questions
from schedproof.formats.reading import read_results
from schedproof.formats.source import open_source
from schedproof.model.answer import Answer, Verdict
from schedproof.model.bounds import Bounds, Tightening
from schedproof.model.errors import InputError, UndecidedError
from schedproof.model.numbers import text


@reads_instances
def command(
    instance_file: Annotated[str, typer.Argument(metavar="INSTANCE", help="The instances.")],
    answer_file: Annotated[str, typer.Argument(metavar="ANSWER", help="Their answers, in order.")],
    options: ReadOptions,
    upper_bound: Annotated[
        str | None, typer.Option(metavar="UB", help="The makespan that a tightening must hold for.")
    ] = None,
    time_limit: TimeLimit = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Walk through each valid certificate.")
    ] = False,
    steps: Steps = None,
    as_json: AsJson = False,
) -> None:
    """Judge anyone's answers, lower bounds or tightenings.

    With a certificate, nothing is solved. Without one, the answer is compared with a certified
    optimum. Only an answer with a certificate may name a problem that the file leaves open.

    Example: schedproof check examples/workshop.rpq answer.json
    """
    if instance_file == answer_file == "-":
        raise InputError("only one of INSTANCE and ANSWER can be standard input")
    results, upper = read_results(answer_file), number_option("--upper-bound", upper_bound)
    wrong = undecided = False
    for question in questions(open_source(instance_file), options, results, upper):
        label, instance, result, _ = question
        try:
            verdict = check(instance, result, time_limit=time_limit)
        except UndecidedError as error:
            if not wrong:
                raise UndecidedError(f"{label}{': ' * bool(label)}{error}") from None
            print_note(f"{label}: {error}")  # an earlier answer has settled the exit code
            break
        wrong |= not verdict
        undecided |= isinstance(result, Answer) and result.status == "unknown"
        (_print_record if as_json else _print_verdict)(question, verdict)
        if explain or steps is not None:
            from schedproof.cli.explanation import explain_proof

            for line in explain_proof(instance, result, verdict, steps):
                print(printable(line), file=sys.stderr if as_json else sys.stdout)
        elif verdict and isinstance(result, Answer) and not as_json:
            print_short_proof(instance, result)
    raise typer.Exit(Exit.WRONG if wrong else Exit.UNDECIDED if undecided else Exit.DONE)


def _print_record(question: Question, verdict: Verdict) -> None:
    instance = question.instance
    problem, machines = instance.definition.notation, machines_of(instance)
    reason = f"judged as {_asked(question)}; {verdict.reason}" if question.taken else verdict.reason
    record = {"valid": verdict.valid, "reason": reason, "problem": problem, "machines": machines}
    print_json(record | {"judged": kind_of(question.result), "taken": question.taken})


def _print_verdict(question: Question, verdict: Verdict) -> None:
    label, instance, result, taken = question
    label += ": " * bool(label)
    if taken:
        print_line(f"{label}Judged as {_asked(question)}.")
    what = "lower bound on" if isinstance(result, Bounds) else "tightening of"
    what = f"{result.status} answer to" if isinstance(result, Answer) else what
    judged = f"{'Valid' if verdict else 'Invalid'} {what} {instance.problem}"
    print_line(f"{label}{judged}: {verdict.reason}.", "green" if verdict else "red")


def _asked(question: Question) -> str:
    """Say which question was judged, and what of it came from the answer."""
    _, instance, result, taken = question
    notation, machines = instance.definition.notation, machines_of(instance)
    words = f"{instance.problem} ({notation})"
    words += "" if machines is None else f" on {counted(machines, 'machine')}"
    if isinstance(result, Tightening) and result.upper_bound is not None:
        words = f"a tightening of {words} against the upper bound {text(result.upper_bound)}"
    return f"{words}, taking the {' and the '.join(taken).replace('_', ' ')} from the answer"
