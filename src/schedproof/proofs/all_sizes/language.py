"""The words in which contracts are written.

A side file is ordinary typed Python. Its definitions are plain functions of one `return`, which
anyone can call. The body of a contract or a lemma is never called: it is read as a syntax tree,
once by the verifier and once by the trial runs.

A contract has the parameters of its function. Keyword-only parameters are ghosts, which exist
for the proof alone; a caller passes its own ghosts of the same names. A lemma is a ghost program,
whose loops are its inductions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypeVar, cast

from schedproof.testing.dice import Dice

Function = TypeVar("Function", bound=Callable[..., object])
Kind = TypeVar("Kind")
# An integer for every integer, 0 at first: `defaultdict(int)`.
Table: TypeAlias = defaultdict[int, int]
Cases: TypeAlias = Callable[[Dice], Mapping[str, object]]


@dataclass(frozen=True, eq=False)
class Theorem:
    """A contract or a lemma. The docstring of `side` states it in words.

    Attributes:
        side: The function in the side file.
        code: The shipped function, or None for a lemma.
        kinds: The kinds of certificate that it proves sound.
        cases: Draws arguments by name. Without it, the cases of its callers must reach it.
        assumed: Whether it is only run, and not proved.
    """

    side: Callable[..., object]
    code: Callable[..., object] | None = None
    kinds: tuple[str, ...] = ()
    cases: Cases | None = None
    assumed: bool = False

    @property
    def name(self) -> str:
        return self.side.__name__.replace("_", "-")


# Each theorem, under the function that one calls to use it.
THEOREMS: dict[object, Theorem] = {}
DEFINITIONS: dict[object, Literal["inline", "opaque", "summation", "external"]] = {}


def _register(side: Function, theorem: Theorem) -> Function:
    if THEOREMS.setdefault(theorem.code or side, theorem) is not theorem:
        raise ValueError(f"{theorem.name} is the second contract of its function")
    return side


def contract(
    code: Callable[..., object], *, kinds: tuple[str, ...] = (), cases: Cases | None = None
) -> Callable[[Function], Function]:
    """Mark the contract of a shipped function."""
    return lambda side: _register(side, Theorem(side, code, kinds, cases))


def assumed(code: Callable[..., object]) -> Callable[[Function], Function]:
    """Mark a contract that is taken on trust, and named by each theorem that rests on it."""
    return lambda side: _register(side, Theorem(side, code, assumed=True))


def lemma(
    *, kinds: tuple[str, ...] = (), cases: Cases | None = None
) -> Callable[[Function], Function]:
    """Mark a ghost program."""
    return lambda side: _register(side, Theorem(side, None, kinds, cases))


def definition(function: Function) -> Function:
    """Mark a formula, which stands for its body."""
    DEFINITIONS[function] = "inline"
    return function


def opaque(function: Function) -> Function:
    """Mark a formula whose body Z3 sees only in a theorem that `reveals` it."""
    DEFINITIONS[function] = "opaque"
    return function


def summation(function: Function) -> Function:
    """Mark `sum(term for index in range(last parameter))`, the one form of recursion."""
    DEFINITIONS[function] = "summation"
    return function


def external(function: Function) -> Function:
    """Mark any pure function, of which Z3 knows only that equal arguments give equal results."""
    DEFINITIONS[function] = "external"
    return function


def requires(*conditions: object) -> None:
    """The caller must establish these."""


def ensures(*conditions: object) -> None:
    """These hold on return, of `result` and of the numbers as they were passed."""


def raises(condition: object) -> None:
    """The function may raise, but only if this held of its arguments."""


def modifies(*lists: object) -> None:
    """The entries of these lists may change. No other argument may share them."""


def resizes(*lists: object) -> None:
    """Like `modifies`, and the lengths may change too."""


def reveals(*definitions: object) -> None:
    """Show Z3 the bodies of these opaque definitions."""


def invariant(*conditions: object) -> None:
    """These hold before each round and at the end. A `range` has its variable at the next value."""


def decreases(measure: int) -> None:
    """A `while` loop ends, since this falls in each round and is not negative before one."""


def loop(opening: str, place: int | None = None) -> AbstractContextManager[int]:
    """Annotate the loop that begins with this text. `as` names its count of finished rounds.

    Where several statements begin alike, `place` picks one, counting from 0.
    """
    return nullcontext(0)


def ahead_of(opening: str, place: int | None = None) -> AbstractContextManager[None]:
    """Run ghost code ahead of the statement that begins with this text."""
    return nullcontext()


def behind(opening: str, place: int | None = None) -> AbstractContextManager[None]:
    """Run ghost code where that statement falls through to the next."""
    return nullcontext()


def declared(kind: type[Kind]) -> Kind:
    """Tell the type checker of `result` or of a variable in the shipped code."""
    return cast("Kind", None)


def old(parameter: Kind) -> Kind:
    """The parameter as it was passed."""
    return parameter


def marked(*limits: int) -> range:
    """A `range` whose `all` Z3 applies only to the numbers that are given to `mark`."""
    return range(*limits)


def mark(*numbers: int) -> None:
    """Offer these numbers to each `all` over a `marked` range."""


def trigger(*terms: object) -> bool:
    """A filter that is always true. Z3 applies its `all` wherever it meets these terms."""
    return True
