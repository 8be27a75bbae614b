"""`schedproof tighten`."""

from typing import Annotated

import typer

from schedproof.catalog.solving import start_clock
from schedproof.catalog.tightening import adjustable, tighten_within
from schedproof.cli.common import AsJson, Exit, InstanceFile, TimeLimit, number_option, print_json
from schedproof.cli.display import counted, print_line, print_note, print_table
from schedproof.cli.reading import reads_instances
from schedproof.display.wording import heading
from schedproof.formats.json.bounds import result_to_json
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import open_source
from schedproof.model.bounds import Tightening
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, text

_STOPPED = "the time limit passed: these windows hold, but are short of the fixed point"


@reads_instances
def command(
    file: InstanceFile,
    options: ReadOptions,
    upper_bound: Annotated[
        str | None, typer.Option(metavar="UB", help="The makespan to meet, in place of the file's.")
    ] = None,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Raise heads and tails as far as every schedule within an upper bound allows us to prove.

    For rpq, rpq-deadlines, parallel-rpq and cumulative. `check` verifies what --json writes.
    At the time limit it gives the windows certified so far, with exit code 3.

    Example: schedproof tighten examples/workshop.rpq --upper-bound 60
    """
    given, source = number_option("--upper-bound", upper_bound), open_source(file)
    code = Exit.DONE
    for number, (label, instance) in enumerate(labelled_instances(source, options)):
        try:
            _, upper = adjustable(instance, given)
        except InputError as error:
            raise error.at(f"{source.name}: {label}" if label else source.name) from None
        found, verdict, is_settled = tighten_within(instance, upper, start_clock(time_limit), True)
        assert verdict is not None
        if not is_settled:
            code = Exit.UNDECIDED
            print_note(f"{label}{': ' * bool(label)}{_STOPPED}")
        if as_json:
            print_json(result_to_json(found))
            continue
        if number:
            print()
        print_line(f"{label}: {heading(instance)}" if label else heading(instance))
        rows = _changes(instance, found)
        outcome = f"Tightened {counted(len(rows), 'job')}" if found.jobs else found.status.title()
        print_line(f"{outcome} against the upper bound {text(upper)}", "bold green")
        print_line(f"Verified by the checker: {verdict.reason}.")
        if rows:
            print()
            print_table(["job", "release", "tail"], rows)
    raise typer.Exit(code)


def _changes(instance: Instance, found: Tightening) -> list[list[str]]:
    def change(old: Extended, new: Extended) -> str:
        return text(old) if old == new else f"{text(old)} -> {text(new)}"

    return [
        [job.id, change(job.release, window.release), change(job.tail, window.tail)]
        for job, window in zip(instance.jobs, found.jobs, strict=False)
        if (job.release, job.tail) != window[1:]
    ]
