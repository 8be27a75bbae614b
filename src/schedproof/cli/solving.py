"""What `schedproof solve` does, once its arguments are read."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from schedproof.catalog import solving
from schedproof.cli.display import print_answer, print_line, print_note
from schedproof.cli.exits import Exit, discard_output
from schedproof.cli.shortcut import SolveRequest
from schedproof.cli.watching import Watch
from schedproof.display.wording import printable
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import open_source
from schedproof.model.answer import Answer, Verdict
from schedproof.model.errors import InputError, SchedproofError
from schedproof.model.instance import Instance
from schedproof.model.problems.registry import family_of


class _Solved(NamedTuple):
    """`number` counts from 1, and `unfinished` lists the methods that ran out of time."""

    number: int
    label: str
    instance: Instance
    answer: Answer
    verdict: Verdict
    unfinished: list[str]


def solve_file(request: SolveRequest) -> Exit:
    """Answer each instance in turn. Ctrl-C or SIGTERM ends a batch after the instance in hand."""
    _validate(request)
    code, watch = Exit.DONE, Watch()
    with watch.surviving_termination(), ExitStack() as stack:
        saved = None
        if request.out is not None:
            from schedproof.cli.answer_file import AnswerFile

            saved = stack.enter_context(AnswerFile(request.out))
        for solved in _solve_each(request, watch):
            if solved.unfinished or not solving.is_decided(solved.answer):
                code = Exit.UNDECIDED
            if saved is not None:
                saved.add(solved.answer, solved.label)
            with _outliving_a_closed_pipe(request):
                _show(request, solved)
            if request.gantt is not None:
                _draw(request.gantt, request.file, solved)
            if watch.interrupted and (solved.label or code == Exit.UNDECIDED):
                print_note(f"interrupted{f' at {solved.label}' * bool(solved.label)}")
                if saved is not None:
                    saved.is_cut_short = bool(solved.label)
                return Exit.UNDECIDED
            watch.answer_is_out()
    return code


def _validate(request: SolveRequest) -> None:
    """Refuse what would otherwise fail only after a long search."""
    if request.cross_check and request.method != "fast":
        raise InputError("--cross-check runs every method, so leave out --method")
    solving.start_clock(request.time_limit)
    outputs = [path for path in (request.out, request.gantt) if path is not None]
    for path in outputs:
        from schedproof.formats.writing import require_distinct, require_writable

        if path == "-":
            raise InputError("an output needs a file's name; --json writes to standard output")
        require_distinct(path, request.file)
        require_writable(path)
    if len(set(map(os.path.realpath, outputs))) < len(outputs):
        raise InputError("--out and --gantt name the same file")
    if request.gantt is not None:
        from schedproof.plots.saving import picture_format

        picture_format(request.gantt)


def _solve_each(request: SolveRequest, watch: Watch) -> Iterator[_Solved]:
    instances = labelled_instances(open_source(request.file), request.options)
    for number, (label, instance) in enumerate(instances, 1):
        unfinished: list[str] = []
        try:
            with watch.searching(request.time_limit, printable(label)) as clock:
                if request.cross_check:
                    answer, verdict, unfinished = solving.cross_check(instance, clock)
                else:
                    answer, verdict = solving.solve_checked(instance, request.method, clock)
        except SchedproofError as error:
            if label:
                error.args = (f"{label}: {error}",)
            raise
        learns = request.method == "fast" and family_of(instance.definition) == "shops"
        if learns and not (solving.is_decided(answer) or clock.is_limited or watch.interrupted):
            print_note("the proof filled its memory; SCHEDPROOF_PROOF_MEMORY gives it more MB")
        yield _Solved(number, label, instance, answer, verdict, unfinished)


@contextmanager
def _outliving_a_closed_pipe(request: SolveRequest) -> Iterator[None]:
    """The files that were asked for are still wanted when nobody reads standard output."""
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        if request.out is None and request.gantt is None:
            raise
        discard_output()


def _show(request: SolveRequest, solved: _Solved) -> None:
    number, label, instance, answer, verdict, unfinished = solved
    if request.as_json:
        from schedproof.formats.json.answers import answer_text

        sys.stdout.writelines(answer_text(answer))
    else:
        if number > 1:
            print()
        print_answer(instance, answer, verdict, label, with_proof=not request.explain)
        if request.cross_check:
            late = f"{' and '.join(unfinished)} did not finish in time"
            print_line(f"Cross-check: {late if unfinished else 'all three methods agree'}.")
    if request.explain:
        from schedproof.cli.explanation import explain, explain_proof

        proof = explain_proof(instance, answer, verdict, request.steps)
        for line in explain(instance, answer) + proof:
            print(printable(line), file=sys.stderr if request.as_json else sys.stdout)


def _draw(path: str, input_path: str, solved: _Solved) -> None:
    """The pictures of a batch are numbered: out.svg, out-2.svg, out-3.svg."""
    from schedproof.cli.pictures import drawing
    from schedproof.formats.writing import require_distinct
    from schedproof.plots.saving import save_figure

    if solved.number > 1:
        stem, suffix = os.path.splitext(path)
        path = f"{stem}-{solved.number}{suffix}"
        require_distinct(path, input_path)
        print_note(f"the picture of {solved.label} is {path}")
    with drawing():
        from schedproof.plots.gantt import gantt_figure

        save_figure(gantt_figure(solved.instance, solved.answer, solved.verdict.reason), path)
