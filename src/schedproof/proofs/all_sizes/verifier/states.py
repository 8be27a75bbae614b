"""What is known at one point of one path: variables, the contents of lists, and facts.

A variable holds a `Place`, and the state says what is in it, so two names for one list see each
other's writes. Which place a name holds never depends on the numbers, only on the path.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, MutableSequence, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import count
from typing import NamedTuple, TypeAlias, get_args, get_origin, get_type_hints

from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.reading import RefusedError
from schedproof.proofs.all_sizes.verifier import terms
from schedproof.proofs.all_sizes.verifier.terms import BOOL, INT, REAL, THING, ZERO, Term

SORTS: dict[object, str] = {bool: BOOL, int: INT, Fraction: REAL, Number: REAL}
_SYMBOL = re.compile(r"\w+!\d+")


@dataclass(eq=False)
class Place:
    """One list. `given` says that the caller owns it."""

    ghost: bool
    given: bool = False
    writable: bool = True
    resizable: bool = True


class Contents(NamedTuple):
    """The entries of a list, and its length. A `Table` has no length."""

    entries: Term
    length: Term | None


@dataclass(frozen=True)
class Group:
    """A tuple, with the names of its fields if it is a `NamedTuple`."""

    members: tuple[Value, ...]
    fields: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rows:
    """A `Sequence` of tuples or of sequences, which nothing can change.

    `row` is shaped like one entry, with an array in place of each of its terms.
    """

    length: Term
    row: Value


# None stands for `None`, and for the entry of a sequence whose type is not modelled.
Value: TypeAlias = Term | Place | Group | Rows | None


def places(*values: Value) -> list[Place]:
    """Return the lists in some values, with repeats."""
    inner = (places(*value.members) if isinstance(value, Group) else [value] for value in values)
    return [each for found in inner for each in found if isinstance(each, Place)]


def mapped(value: Value, change: Callable[[Term], Term], move: Callable[[Place], Place]) -> Value:
    """Return a value of the same shape, with other terms and lists in it."""
    match value:
        case Group(members, fields):
            return Group(tuple(mapped(member, change, move) for member in members), fields)
        case Rows(length, row):
            return Rows(change(length), mapped(row, change, move))
        case Place():
            return move(value)
    return value and change(value)


def symbols_in(text: str) -> list[str]:
    return [*dict.fromkeys(_SYMBOL.findall(text))]


class Goal(NamedTuple):
    """`claim` must follow from `facts`. `label` says where it comes from."""

    label: str
    facts: tuple[Term, ...]
    claim: Term


@dataclass
class Theory:
    """All that the paths of one theorem share.

    Attributes:
        declarations: The SMT-LIB declaration of each symbol.
        equations: The recursion that defines each sum, under its symbol.
        functions: For a definition on arguments of some sorts, its symbol and which it reads.
    """

    goals: list[Goal] = field(default_factory=list)
    declarations: dict[str, str] = field(default_factory=dict)
    equations: dict[str, Term] = field(default_factory=dict)
    functions: dict[object, tuple[Term, list[bool]]] = field(default_factory=dict)
    revealed: set[object] = field(default_factory=set)
    _numbers: Iterator[int] = field(default_factory=count)

    def variable(self, name: str, sort: str) -> Term:
        """Return a new symbol, for a quantifier to bind."""
        return Term(f"{name if name.isascii() else 'x'}!{next(self._numbers)}", sort)

    def declare(self, name: str, sort: str, arguments: Sequence[Term] = ()) -> Term:
        """Return a new constant or function, of which nothing is known."""
        symbol, sorts = self.variable(name, sort), " ".join(each.sort for each in arguments)
        self.declarations[symbol.text] = f"(declare-fun {symbol.text} ({sorts}) {sort})"
        return symbol


@dataclass
class State:
    theory: Theory
    names: dict[str, Value] = field(default_factory=dict)
    memory: dict[Place, Contents] = field(default_factory=dict)
    facts: list[Term] = field(default_factory=list)

    def fork(self, *facts: Term) -> State:
        return State(self.theory, dict(self.names), dict(self.memory), [*self.facts, *facts])

    def require(self, label: str, claim: Term) -> None:
        self.theory.goals.append(Goal(label, tuple(self.facts), claim))

    def named(self, name: str, term: Term) -> Term:
        """Return a constant that equals a term, which keeps later terms short."""
        if not term.text.startswith("("):
            return term
        constant = self.theory.declare(name, term.sort)
        self.facts.append(terms.apply("=", BOOL, constant, term))
        return constant

    def allocate(self, contents: Contents, ghost: bool) -> Place:
        place = Place(ghost)
        self.memory[place] = contents
        return place

    def any_length(self) -> Term:
        length = self.theory.declare("length", INT)
        self.facts.append(terms.compare(">=", length, ZERO))
        return length

    def forget(self, place: Place, resized: bool) -> None:
        """Let a list hold anything."""
        entries, length = self.memory[place]
        entries = self.theory.declare(entries.text.partition("!")[0], entries.sort)
        self.memory[place] = Contents(entries, self.any_length() if resized and length else length)

    def snapshot(self, value: Value) -> Value:
        """Return a copy that nothing can change."""
        return mapped(value, lambda term: term, lambda place: self.constant(self.memory[place]))

    def constant(self, contents: Contents) -> Place:
        place = Place(ghost=True, given=True, writable=False, resizable=False)
        self.memory[place] = contents
        return place

    def row_at(self, rows: Rows, index: Term) -> Value:
        row = mapped(rows.row, lambda array: terms.select(array, index), lambda place: place)
        return self._listed(row)

    def _listed(self, value: Value) -> Value:
        """Let each flat sequence in a row be a list like any other."""
        match value:
            case Group(members, fields):
                return Group(tuple(map(self._listed, members)), fields)
            case Rows(length, Term() as entries):
                return self.constant(Contents(entries, length))
        return value

    def _any_rows(self, name: str, kind: object, indices: tuple[Term, ...]) -> Value:
        """Return any value of a type for each choice of the indices."""

        def arrays(sort: str) -> Term:
            return self.theory.declare(name, reduce(lambda s, _: terms.array_of(s), indices, sort))

        if kind in SORTS:
            return arrays(SORTS[kind])
        if get_origin(kind) is Sequence:
            lengths = arrays(INT)
            length = reduce(terms.select, indices, lengths)
            self.facts.append(terms.for_all(indices, terms.compare(">=", length, ZERO), [length]))
            inner = (*indices, self.theory.variable("index", INT))
            return Rows(lengths, self._any_rows(name, get_args(kind)[0], inner))
        if (shape := members_of(kind)) is None:
            return None
        return Group(tuple(self._any_rows(name, each, indices) for each in shape[1]), shape[0])

    def arbitrary(self, name: str, kind: object, ghost: bool) -> Value:
        """Return any value of a type, whose lists are new and distinct."""
        if kind in SORTS:
            return self.theory.declare(name, SORTS[kind])
        if sort := _entry_sort(kind):
            length = None if get_origin(kind) is defaultdict else self.any_length()
            entries = self.theory.declare(name, terms.array_of(sort))
            return self.allocate(Contents(entries, length), ghost)
        if get_origin(kind) is Sequence:
            return self._any_rows(name, kind, ())
        if (shape := members_of(kind)) is None:
            return None if kind is type(None) else self.theory.declare(name, THING)
        fields, kinds = shape
        labelled = zip(fields or [name] * len(kinds), kinds, strict=True)
        return Group(tuple(self.arbitrary(*each, ghost) for each in labelled), fields)

    def conform(self, value: Value, kind: object) -> Value:
        """Return a value as one of a type. A list of narrower numbers comes back as a copy."""
        if kind in SORTS:
            if isinstance(value, Term):
                return terms.widen(value, SORTS[kind])
        elif sort := _entry_sort(kind):
            is_table = get_origin(kind) is defaultdict
            if isinstance(value, Place) and is_table == (self.memory[value].length is None):
                return self._widened(value, sort)
        elif get_origin(kind) is Sequence:
            scratch = State(Theory())
            if self.shape(value) == scratch.shape(scratch.arbitrary("any", kind, True)):
                return value
        elif (shape := members_of(kind)) is None:
            is_thing = isinstance(value, Term) and value.sort == THING
            return value if is_thing else self.arbitrary("thing", kind, True)
        elif isinstance(value, Group):
            fields, kinds = shape
            if fields in ((), value.fields) and len(kinds) == len(value.members):
                return Group(tuple(map(self.conform, value.members, kinds)), fields)
        raise RefusedError(f"a value is not of the type {kind}")

    def shape(self, value: Value) -> object:
        """Return what two values have in common if they differ only in their numbers."""
        match value:
            case Group(members, fields):
                return fields, tuple(map(self.shape, members))
            case Rows(_, row):
                return Rows, self.shape(row)
            case Place():
                return Place, self.memory[value].entries.sort, self.memory[value].length is None
        return value and value.sort

    def _widened(self, place: Place, sort: str) -> Place:
        entries, length = self.memory[place]
        if terms.entry_sort(entries) == sort:
            return place
        wide = self.theory.declare("widened", terms.array_of(sort))
        index = self.theory.variable("index", INT)
        entry = terms.widen(terms.select(entries, index), sort)
        same = terms.compare("=", terms.select(wide, index), entry)
        self.facts.append(terms.for_all([index], same))
        return self.allocate(Contents(wide, length), place.ghost)


def _entry_sort(kind: object) -> str | None:
    if get_origin(kind) in (list, Sequence, MutableSequence):
        return SORTS.get(get_args(kind)[0])
    return INT if kind == defaultdict[int, int] else None


def members_of(kind: object) -> tuple[tuple[str, ...], tuple[object, ...]] | None:
    """Return the fields and the members' types of a tuple of fixed length."""
    if get_origin(kind) is tuple and ... not in get_args(kind):
        return (), get_args(kind)
    if isinstance(kind, type) and kind.__bases__ == (tuple,) and hasattr(kind, "_fields"):
        types = get_type_hints(kind)
        return tuple(types), tuple(types.values())
    return None
