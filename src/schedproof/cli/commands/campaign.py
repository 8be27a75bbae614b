"""`schedproof campaign`."""

import json
import secrets
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from schedproof.cli.common import AsJson, Exit, print_json
from schedproof.cli.display import print_line, print_table
from schedproof.cli.long_runs import progress_line, until_interrupted
from schedproof.display.wording import counted
from schedproof.formats.writing import replacing
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError
from schedproof.testing.auditing.search import require_seconds
from schedproof.testing.auditing.store import DEFAULT_FOLDER

if TYPE_CHECKING:
    from schedproof.campaign.tally import Tally

_DEFAULT_SECONDS = 60


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PROBLEM]...", help="Problems, claims or papers; or else all."),
    ] = None,
    time: Annotated[
        float | None, typer.Option(min=0, metavar="S", help="Stop after this many seconds.")
    ] = None,
    units: Annotated[
        int | None, typer.Option(min=1, metavar="K", help="Start at most this many units.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Repeat a campaign. The default is fresh.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, max=1024, metavar="N", help="Local processes; default 1.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    replay: Annotated[
        str | None, typer.Option(metavar="UNIT", help="Run one unit again, in this process.")
    ] = None,
    junit: Annotated[str | None, typer.Option(metavar="FILE", help="Save JUnit XML.")] = None,
    save: Annotated[
        str, typer.Option(metavar="FOLDER", help="Keep counterexamples here.")
    ] = DEFAULT_FOLDER,
    as_json: AsJson = False,
) -> None:
    """Test schedproof itself: its methods against each other, and the papers' claims.

    Without --time and --units it runs for 60 seconds. Ctrl-C keeps what was found.

    Example: schedproof campaign --time 600 --workers 2 --junit campaign.xml
    """
    require_seconds("--time", time or 0)
    # It starts ahead of the imports, which take a good part of the overtime.
    clock = Clock(_DEFAULT_SECONDS if time is None and units is None else time)
    from schedproof.campaign.cluster import ClusterPool
    from schedproof.campaign.junit import junit_xml
    from schedproof.campaign.running import run_campaign
    from schedproof.campaign.tally import Tally
    from schedproof.campaign.units import parse_unit, run_unit, targets_for
    from schedproof.campaign.workers import LocalPool

    if workers is not None and scheduler is not None:
        raise InputError("the cluster has its own workers, so leave out --workers")
    if replay is not None and (names or {time, units, seed, workers, scheduler} != {None}):
        raise InputError("--replay names all the work, so give only --junit, --save or --json")
    unit = None if replay is None else parse_unit(replay)
    targets = targets_for(names or []) if unit is None else [unit.target]
    tally = Tally(secrets.randbelow(10**9) if seed is None else seed, targets, Path(save))

    def work() -> None:
        if unit is not None:
            tally.seed = None
            tally.add(unit, run_unit(unit))
            return
        with progress_line() as show:
            pool = LocalPool(workers or 1) if scheduler is None else ClusterPool(scheduler)
            run_campaign(pool, tally, clock, units, show)

    with nullcontext() if junit is None else replacing(junit) as xml:
        if interrupted := until_interrupted(work):
            tally.cut_short = "it was interrupted"
        if xml is not None:
            xml.write(junit_xml(tally))
    if as_json:
        print_json(tally.to_json())
    else:
        _print_summary(tally)
    if tally.failures:
        ours = any(failure.kind == "problem" for failure in tally.failures)
        raise typer.Exit(Exit.OUR_FAULT if ours else Exit.WRONG)
    if interrupted:
        raise typer.Exit(Exit.INTERRUPTED)
    undecided = tally.undecided or tally.cut_short or not tally.examples
    raise typer.Exit(Exit.UNDECIDED if undecided else Exit.DONE)


def _print_summary(tally: "Tally") -> None:
    for kind, columns in (("problem", 3), ("claim", 4)):
        rows = [
            [target, str(count.units), str(count.examples), str(count.met)][:columns]
            for target, count in tally.of_kind(kind).items()
            if count.units
        ]
        if rows:
            print_table([kind, "units", "cases", "met its hypothesis"][:columns], rows)
            print()
    for failure in tally.failures:
        print_line(f"FAILED {failure.target}: {failure.reason}", "bold red")
        if failure.counterexample is not None:
            print_line(f"    {json.dumps(failure.counterexample)}")
        if failure.file is not None:
            print_line(f"    Saved as {failure.file}")
        print_line(f"    To replay it: {failure.replay}")
    for unit, why in tally.undecided:
        print_line(f"Undecided {unit}: {why}", "yellow")
    for note in tally.remarks():
        print_line(note)
    work = f"{counted(tally.examples, 'case')} in {counted(tally.units, 'unit')}"
    seed = "" if tally.seed is None else f", seed {tally.seed}"
    print_line(f"{counted(len(tally.failures), 'failure')} in {work}{seed}.", "bold")
