"""Looking up a problem by its name, its notation, or the notation of a special case."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from functools import cache, lru_cache
from typing import Literal, TypeAlias

from schedproof.model.errors import InputError
from schedproof.model.numbers import describe
from schedproof.model.problems import delays, one_machine, parallel, position, resources, shops
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.notation import SUMS, Notation, parse_notation

_RESTRICTIONS = frozenset({"pj=1", "lij=1", "prmu"})


Family: TypeAlias = Literal["one_machine", "parallel", "resources", "delays", "position", "shops"]

FAMILIES: Mapping[Family, tuple[Problem, ...]] = {
    "one_machine": one_machine.PROBLEMS,
    "parallel": parallel.PROBLEMS,
    "resources": resources.PROBLEMS,
    "delays": delays.PROBLEMS,
    "position": position.PROBLEMS,
    "shops": shops.PROBLEMS,
}
_FAMILY_OF: Mapping[str, Family] = {
    **{problem.name: name for name, problems in FAMILIES.items() for problem in problems},
    **{problem.name: "shops" for problem in shops.PAIRS},
}


@cache
def all_problems() -> tuple[Problem, ...]:
    """Return what listings show: of the family `shops`, each environment with the makespan."""
    return tuple(problem for problems in FAMILIES.values() for problem in problems)


@cache
def all_problems_and_pairs() -> tuple[Problem, ...]:
    """Return `all_problems`, and then the other pairs of an environment and an objective."""
    return tuple(dict.fromkeys((*all_problems(), *shops.PAIRS)))


def family_of(problem: Problem) -> Family:
    return _FAMILY_OF[problem.name]


def find_problem(name: str) -> Problem:
    """Return the entry that a name or notation resolves to."""
    return resolve(name)[0]


def resolve(name: object) -> tuple[Problem, Notation]:
    """Return the entry for a name or notation, and the notation that was asked for.

    A special case goes to the family `shops` only if no other covers it. Among the rest it goes
    to an entry with the same objective if there is one, then to a polynomial one, then to one
    with the same machines, then to the narrowest.
    """
    if not isinstance(name, str):
        raise InputError(f"problem: expected a name or a notation, found {describe(name)}")
    return _resolve(name)


@lru_cache(maxsize=256)
def _resolve(name: str) -> tuple[Problem, Notation]:
    names = {problem.name: problem for problem in all_problems_and_pairs()}
    short = "-".join(name.lower().replace("_", " ").split())
    if short in names:
        return names[short], parse_notation(names[short].notation)
    unknown = f"unknown problem {describe(name)}"
    listing = "`schedproof problems` lists them all"
    if "|" not in name and "/" not in name:
        raise InputError(f"{unknown}{suggestion(short, names)}; {listing}")
    try:
        asked = parse_notation(name)
    except InputError as error:
        raise error.at(unknown) from None
    covering = [problem for problem in names.values() if _covers(problem.parsed, asked)]
    if not covering:
        raise InputError(f"{unknown}: no problem in the catalog covers it; {listing}")
    return min(covering, key=lambda problem: _distance(problem, asked)), asked


def _covers(entry: Notation, asked: Notation) -> bool:
    offered, needed = set(entry.features), set(asked.features)
    if "lij" in offered:
        offered |= {"prec", "lij=1"}
    if "lij=1" in offered:
        offered.add("prec")
    if asked.objective == "lmax":
        needed.add("qj")
    if entry.objective == "fmax" and asked.objective != "fmax":
        offered.add("qj")
    if entry.objective in SUMS:
        offered |= {"qj", "wj=1"}  # so that any objective can follow any features
    if entry.environment in ("j", "fj"):
        offered.add("rcrc")
    wider = {"1": "p", "f": "f" if "prmu" in needed else "j"}
    return (
        (entry.environment, entry.machines)
        in {
            (asked.environment, asked.machines),
            (wider.get(asked.environment, asked.environment), None),
        }
        and entry.objective
        in ({"cmax", "fmax"} if asked.objective in ("cmax", "lmax") else {asked.objective})
        and ("pmtn" in offered) == ("pmtn" in needed)
        and entry.features & _RESTRICTIONS <= needed
        and needed - {"pj=1"} <= offered
    )


def _distance(problem: Problem, asked: Notation) -> tuple[int, ...]:
    entry = problem.parsed
    return (
        family_of(problem) == "shops",
        parse_notation(problem.notation) != asked,
        (entry.objective == "fmax") != (asked.objective == "fmax"),
        problem.hard,
        entry.environment != asked.environment,
        len(entry.features - asked.features),
    )


def problems_honouring(fields: Collection[str], like: Problem) -> list[str]:
    """Name the problems that accept all these fields, those most like `like` first."""
    found = [other for other in all_problems_and_pairs() if set(fields) <= set(other.fields)]
    shop = family_of(like) == "shops"
    found.sort(
        key=lambda problem: (
            (family_of(problem) == "shops") != shop,
            shop and problem.parsed.environment != like.parsed.environment,
            problem.preemptive != like.preemptive,
            len(problem.parsed.features ^ like.parsed.features),
        )
    )
    return [problem.name for problem in found]


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " (did you mean ...?)" for a near miss, and otherwise nothing."""
    from difflib import get_close_matches

    near = get_close_matches(word[:100].lower(), list(known), n=1)
    return f" (did you mean {near[0]!r}?)" if near else ""
