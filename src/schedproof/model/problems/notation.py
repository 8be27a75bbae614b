"""Three-field notation, in its usual spellings."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from schedproof.model.errors import InputError
from schedproof.model.numbers import describe

_SPELLINGS = {
    "pmtn": r"pmtn|prmp|prmt|prmpt|preempt(?:ion|ive)?",
    "lij=1": r"prec\(l[ij]{0,2}k?=1\)|l[ij]{1,2}k?=1",
    "lij": r"prec\(l[ij]{0,2}k?\)|l[ij]{1,2}k?",
    "prec": r"prec",
    "pj=1": r"p[ij]?=1",
    "rj": r"r[ij]?",
    "dj": r"(?:bar|tilde)?d(?:bar)?[ij]?",
    "qj": r"q[ij]?",
}
_OBJECTIVES = ("cmax", "lmax", "fmax", "sumint(wt)", "sumint(et)", "sumint(f)")


class Notation(NamedTuple):
    """A parsed `machines|features|objective`. `machines` is the count, where it names one."""

    environment: str
    machines: int | None
    features: frozenset[str]
    objective: str


@lru_cache(maxsize=256)
def parse_notation(written: str) -> Notation:
    """Read a notation, whatever its case, spacing, subscripts and order of features.

    >>> parse_notation("1 / prmp, r_i / L_max") == parse_notation("1|rj,pmtn|Lmax")
    True
    """
    cleaned = re.sub(r"[_{}$\\]", "", written.lower()).replace("∞", "inf")
    parts = re.split(r"[|/]", cleaned)
    if len(parts) != 3:
        raise InputError("a notation has three fields, as in 1|rj,qj|Cmax")
    machines, objective = "".join(parts[0].split()), "".join(parts[2].split())
    if objective not in _OBJECTIVES:
        raise InputError(f"the objective {describe(parts[2].strip())} is not supported")
    words = re.split(r"[,;\s]+", re.sub(r"\s*([=(])\s*|\s+(?=\))", r"\1", parts[1]))
    features = frozenset(_feature(word) for word in words if word)
    return Notation(*_environment(machines), features, objective)


def _environment(word: str) -> tuple[str, int | None]:
    if word in ("1", "cusp"):
        return word, 1 if word == "1" else None
    if word in ("pinf", "pinfty", "pinfinity"):
        return "pinf", None
    if match := re.fullmatch(r"([pqr])(?:m|([1-9][0-9]{0,17}))?", word):
        return match[1], int(match[2]) if match[2] else None
    raise InputError(f"the machine field {describe(word)} is none of 1, P, Q, R, Pinf and CuSP")


def _feature(word: str) -> str:
    for feature, pattern in _SPELLINGS.items():
        if re.fullmatch(pattern, word):
            return feature
    raise InputError(f"the feature {describe(word)} is none of {', '.join(_SPELLINGS)}")
