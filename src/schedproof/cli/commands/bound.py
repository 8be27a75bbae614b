"""`schedproof bound`."""

import typer

from schedproof.catalog.bounding import bound_within
from schedproof.catalog.solving import start_clock
from schedproof.cli.common import AsJson, Exit, InstanceFile, TimeLimit, print_json
from schedproof.cli.display import counted, print_line, print_note, print_table
from schedproof.cli.reading import reads_instances
from schedproof.display.wording import heading
from schedproof.formats.json.bounds import result_to_json
from schedproof.formats.options import ReadOptions
from schedproof.formats.shops import labelled_subjects
from schedproof.formats.source import open_source
from schedproof.model.numbers import INFINITY, text
from schedproof.model.shop import Shop, Subject


@reads_instances
def command(
    file: InstanceFile, options: ReadOptions, time_limit: TimeLimit = None, as_json: AsJson = False
) -> None:
    """Give certified lower bounds for each instance of a file.

    It reads what `solve` reads, and `check` verifies what --json writes.

    Example: schedproof bound examples/workshop.rpq
    """
    code = 0
    for number, (label, subject) in enumerate(labelled_subjects(open_source(file), options)):
        found, verdict = bound_within(subject, start_clock(time_limit), True)
        assert verdict is not None
        if not found.bounds:
            code = Exit.UNDECIDED
            print_note(
                f"{label}{': ' * bool(label)}the time limit passed before any bound was checked"
            )
        if as_json:
            print_json(result_to_json(found))
            continue
        if number:
            print()
        print_line(f"{label}: {_heading(subject)}" if label else _heading(subject))
        best = "Infeasible" if found.bound == INFINITY else f"Lower bound: {text(found.bound)}"
        print_line(best, "bold green")
        print_line(f"Verified by the checker: {verdict.reason}.")
        print()
        print_table(
            ["bound", "value"], [[name, text(value)] for name, value in found.bounds.items()]
        )
    if code:
        raise typer.Exit(code)


def _heading(subject: Subject) -> str:
    if not isinstance(subject, Shop):
        return heading(subject)
    task, resource = (
        ("operation", "machine") if subject.problem == "job-shop" else ("job", "resource")
    )
    sizes = counted(len(subject), task), counted(len(subject.resources), resource)
    return f"{subject.problem}, {sizes[0]} on {sizes[1]}"
