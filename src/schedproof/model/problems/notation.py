"""Three-field notation, in its usual spellings."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from schedproof.model.errors import InputError
from schedproof.model.numbers import describe
from schedproof.model.unsupported import unsupported

_SPELLINGS = {
    "pmtn": r"pmtn|prmp|prmt|prmpt|preempt(?:ion|ive)?",
    "lij=1": r"prec\(l[ij]{0,2}k?=1\)|l[ij]{1,2}k?=1",
    "lij": r"prec\(l[ij]{0,2}k?\)|l[ij]{1,2}k?",
    "prec": r"prec",
    "pj=1": r"p[ij]{0,2}=1",
    "rj": r"r[ij]?",
    "dj": r"(?:bar|tilde)?d(?:bar)?[ij]?",
    "qj": r"q[ij]?",
    "prmu": r"prmu|perm(?:u|utation)?",
    "rcrc": r"re?crc|recirc(?:ulation)?",
    "wj=1": r"w[ij]?=1",
}
_OBJECTIVES = ("cmax", "lmax", "tmax", "fmax", "sumint(wt)", "sumint(et)", "sumint(f)")
_SUM = r"(?:sum|sigma|[σς∑])(?:[ij](?:=1\^n)?)?"
_TERM = r"(w[ij]?[*·]?)?([ctu])[ij]?"
_OTHER_NAMES = {"makespan": "cmax", "twt": "sumwt", "twct": "sumwc"}

SUMS = ("sumwc", "sumwt", "sumwu")


class Notation(NamedTuple):
    """A parsed `machines|features|objective`. `machines` is the count, where it names one.

    A sum without weights is the weighted sum, one of `SUMS`, with the feature `wj=1`.
    """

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
    objective, implied = _objective(parts[2])
    words = re.split(r"[,;\s]+", re.sub(r"\s*([=(])\s*|\s+(?=\))", r"\1", parts[1]))
    features = frozenset(_feature(word) for word in [*words, *implied] if word)
    return Notation(*_environment("".join(parts[0].split())), features, objective)


def _objective(written: str) -> tuple[str, list[str]]:
    """Return the objective, and the features that its spelling implies."""
    word = "".join(written.split())
    word = _OTHER_NAMES.get(word, word)
    if word in _OBJECTIVES:
        return word, []
    word = re.sub(r"^max([clt])[ij]?$", r"\1max", re.sub(r"\((.*)\)$", r"\1", word))
    if word in _OBJECTIVES:
        return word, []
    if match := re.fullmatch(f"(?:{_SUM}|(?=w)){_TERM}", word):
        return f"sumw{match[2]}", [] if match[1] else ["wj=1"]
    raise InputError(f"the objective {describe(written.strip())} is not supported")


def _environment(word: str) -> tuple[str, int | None]:
    if word in ("1", "cusp"):
        return word, 1 if word == "1" else None
    if word in ("pinf", "pinfty", "pinfinity"):
        return "pinf", None
    if match := re.fullmatch(r"([pqrjof]|fj|ps)(?:m|(?<=fj)c|([1-9][0-9]{0,17}))?", word):
        return match[1], int(match[2]) if match[2] else None
    known = "is none of 1, P, Q, R, Pinf, CuSP, J, O, F, FJ and PS"
    cause = f"asks for too much: {refusal}" if (refusal := unsupported(word)) else known
    raise InputError(f"the machine field {describe(word)} {cause}")


def _feature(word: str) -> str:
    for feature, pattern in _SPELLINGS.items():
        if re.fullmatch(pattern, word):
            return feature
    if refusal := unsupported(word):
        raise InputError(f"the feature {describe(word)} asks for too much: {refusal}")
    raise InputError(f"the feature {describe(word)} is none of {', '.join(_SPELLINGS)}")
