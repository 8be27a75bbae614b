"""Choosing the problem for a file that names none, from the fields that it holds."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product
from typing import TypeAlias

from schedproof.formats.options import ReadOptions
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble
from schedproof.model.job import JOB_FIELDS, Operation, Precedence
from schedproof.model.problems.registry import family_of, find_problem, resolve

Fields: TypeAlias = Mapping[str, Sequence[object]]

_FEATURES = {"release": "rj", "deadline": "dj", "tail": "qj"}
_SHOPS = ("J", "FJ", "PS")


def with_preemption(problem: object) -> str:
    """Return the notation of the same problem with preemption."""
    entry, _ = resolve(problem)
    written = str(problem).replace("/", "|")
    if entry.preemptive:
        return written
    notation = (written if "|" in written else entry.notation).replace("|", "|pmtn,", 1)
    if not _is_covered(notation):
        raise InputError(f"--preemptive: {entry.name} has no preemptive form in the catalog")
    return notation


def assemble_inferred(
    fields: Fields, arcs: Sequence[Precedence], settings: Mapping[str, object], options: ReadOptions
) -> Instance:
    """Build an instance of the problem that the options name, or else of the first that fits."""
    if options.problem is not None:
        problem = with_preemption(options.problem) if options.preemptive else options.problem
        return assemble(problem, fields, arcs, settings)
    default = None if options.default_problem is None else find_problem(options.default_problem)
    preemptive = bool(options.preemptive or (default and default.preemptive))
    wanted = list(dict.fromkeys(_notations(fields, arcs, settings, preemptive)))
    covered = sorted(filter(_is_covered, wanted), key=_needs_general_search)
    if default is not None and not options.preemptive:
        covered = [notation for notation in covered if find_problem(notation) is default]
        covered.append(str(options.default_problem))
    if not covered:
        others = _notations(fields, arcs, settings, not preemptive)
        advice = f"{'leave out' if preemptive else 'add'} --preemptive, or "
        raise InputError(
            f"the columns and options describe {wanted[-1]}, which no problem in the catalog "
            f"covers; {advice * any(map(_is_covered, others))}skip a column with --column "
            "NAME=skip, or choose from `schedproof problems` with --problem"
        )
    for notation in covered[:-1]:
        try:
            return assemble(notation, fields, arcs, settings)
        except InputError:
            continue  # a narrower problem refuses some values, and the last one says why
    return assemble(covered[-1], fields, arcs, settings)


def _is_covered(notation: str) -> bool:
    try:
        return bool(resolve(notation))
    except InputError:
        return False


def _needs_general_search(notation: str) -> bool:
    return family_of(find_problem(notation)) == "shops"


def _notations(
    fields: Fields, arcs: Sequence[Precedence], settings: Mapping[str, object], preemptive: bool
) -> Iterator[str]:
    """Yield the notations that describe the data, the most useful first.

    A column counts even if it holds only defaults, unless no problem would then be left.
    """
    filled = {name for name in JOB_FIELDS if any(v is not None for v in fields.get(name, ()))}
    used = {
        name for name in filled if any(v not in (None, JOB_FIELDS[name][1]) for v in fields[name])
    }
    delays = {arc.delay or 0 for arc in arcs}
    precedence = ["prec(lij=1)"] * (delays == {1}) + ["prec(lij)" if any(delays) else "prec"]
    for present in (filled, used):
        machines, objective = _machines(present, fields, settings), _objective(present, settings)
        if objective == "sum_int(wt)" and ("due" in present or machines in _SHOPS):
            objective = "sum wjTj" if "due" in present else "sum wjCj"
        timed = "duration" in used or machines in _SHOPS or (machines == "R" and not preemptive)
        if timed or (machines == "1" and not any(delays) and objective != "fmax"):
            units = [""]
        else:
            units = ["", "pj=1"] if machines == "1" or preemptive else ["pj=1", ""]
        features = ["pmtn"] * (preemptive or objective.startswith("sum_int"))
        features += [feature for name, feature in _FEATURES.items() if name in present]
        for unit, order in product(units, precedence if arcs else [""]):
            yield f"{machines}|{','.join(filter(None, [*features, order, unit]))}|{objective}"


def _offers_choices(route: object) -> bool:
    return isinstance(route, list | tuple) and any(
        step.durations
        if isinstance(step, Operation)
        else isinstance(step, Mapping) and "durations" in step
        for step in route
    )


def _machines(present: Collection[str], fields: Fields, settings: Mapping[str, object]) -> str:
    if "operations" in present:
        return "FJ" if any(map(_offers_choices, fields["operations"])) else "J"
    if "demands" in present or settings.get("capacities") is not None:
        return "PS"
    if "demand" in present:
        return "CuSP"
    if "durations" in present:
        return "R"
    if settings.get("speeds") is not None:
        return "Q"
    return "1" if settings.get("machines") in (None, 1) else f"P{settings['machines']}"


def _objective(present: Collection[str], settings: Mapping[str, object]) -> str:
    if "early" in present or "late" in present or settings.get("due") is not None:
        return "sum_int(ET)"
    if "weight" in present:
        return "sum_int(wt)"
    return "fmax" if "cost" in present else "Lmax" if "due" in present else "Cmax"
