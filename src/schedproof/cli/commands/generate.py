"""`schedproof generate`."""

import json
import sys
from contextlib import ExitStack
from itertools import islice
from os.path import realpath
from typing import Annotated

import typer

from schedproof.catalog.solving import is_decided
from schedproof.cli import limits
from schedproof.cli.common import Exit, Seed, TimeLimit
from schedproof.cli.display import print_note
from schedproof.cli.long_runs import progress_line
from schedproof.formats.writing import replacing, to_json
from schedproof.model.errors import InputError
from schedproof.testing.auditing.corpus import corpus_entry
from schedproof.testing.auditing.scope import DEFAULT_MAX_JOBS, Scope
from schedproof.testing.corpora import certified, constructed, mixed, sized


def command(
    problem: Annotated[str, typer.Argument(metavar="PROBLEM", help="A name or a notation.")],
    jobs: Annotated[
        int | None, typer.Option(min=0, max=10**7, metavar="N", help="Jobs in each.")
    ] = None,
    count: Annotated[int, typer.Option(min=1, metavar="K", help="How many instances.")] = 1,
    seed: Seed = 0,
    family: Annotated[
        str | None, typer.Option(metavar="NAME", help="Build instances whose answer is known.")
    ] = None,
    max_jobs: limits.MaxJobs = DEFAULT_MAX_JOBS,
    max_value: limits.MaxValue = None,
    zero_durations: limits.ZeroDurations = False,
    fractions: limits.Fractions = False,
    negative_tails: limits.NegativeTails = False,
    io: Annotated[
        limits.Layout, typer.Option("--io", "--format", help="JSON Lines, or RPQ sections.")
    ] = limits.Layout.JSON,
    with_answers: Annotated[
        bool, typer.Option("--with-answers", help="Put each certified answer with its instance.")
    ] = False,
    answers: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the certified answers here.")
    ] = None,
    time_limit: TimeLimit = None,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write here, not to standard output.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The default: JSON Lines.")] = False,
) -> None:
    """Write random instances, the same for a seed on every machine.

    With --jobs, durations run from 1 to 50, and releases and tails up to 18 times the number of
    jobs. Without it, you get a regression corpus: the audit's mixture of hard, aimed and large
    cases, which `schedproof audit --corpus` replays.

    Example: schedproof generate rpq --count 500 --seed 1 --with-answers --out corpus.jsonl
    """
    switches = zero_durations, fractions, negative_tails
    scope = Scope(problem, max_jobs, limits.max_value_option(max_value), *switches, io.value)
    if as_json and io != "json":
        raise InputError(f"--json and --io {io} ask for different layouts")
    if jobs is not None and max_jobs != DEFAULT_MAX_JOBS:
        raise InputError("--jobs fixes the size, so leave out --max-jobs")
    if out is not None and answers is not None and realpath(out) == realpath(answers):
        raise InputError(f"{out}: is named for both the instances and the answers")
    if family is not None:
        if max_value is not None or any(switches) or scope.asked is not None:
            raise InputError("--family decides its own values and features; give only --jobs")
        entries = constructed(scope.problem, family, jobs, seed)
    elif jobs is None:
        entries = mixed(scope, seed)
    else:
        entries = sized(scope, jobs, seed, limited=max_value is not None)
    unproved = 0
    with ExitStack() as stack:
        corpus = sys.stdout if out is None else stack.enter_context(replacing(out))
        saved = None if answers is None else stack.enter_context(replacing(answers))
        show = stack.enter_context(progress_line()) if out is not None else None
        for number, (instance, known) in enumerate(islice(entries, count)):
            answer = None
            if with_answers or saved is not None:
                answer = certified(instance, known, time_limit)
                unproved += not is_decided(answer) or answer.certificate is None
            corpus.write(corpus_entry(scope, number, instance, answer if with_answers else None))
            if saved is not None and answer is not None:
                print(json.dumps(to_json(answer)), file=saved)
            if show is not None:
                show(f"{number + 1} of {count} instances")
    if unproved:
        rest = "; they are the answers known by construction" * (family is not None)
        print_note(f"{unproved} of the answers were not certified in the time given{rest}")
        raise typer.Exit(Exit.UNDECIDED)
