"""Terms of SMT-LIB, kept as text, so that a goal reaches Z3 the same in any process."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from schedproof.proofs.all_sizes.reading import RefusedError

# Each sort of number embeds in the next, as Python's bool, int and Fraction do.
BOOL, INT, REAL = NUMBERS = "Bool", "Int", "Real"
# Any object of a type that is not modelled. It can only be passed on.
THING = "Thing"


@dataclass(frozen=True)
class Term:
    """A term with its sort. A conjunction keeps its `parts`, which are proved one by one."""

    text: str
    sort: str
    parts: tuple[Term, ...] = ()

    @property
    def conjuncts(self) -> tuple[Term, ...]:
        return self.parts or (self,)


TRUE, FALSE = Term("true", BOOL), Term("false", BOOL)


def apply(operator: str, sort: str, *operands: Term) -> Term:
    if not operands:
        return Term(operator, sort)
    return Term(f"({operator} {' '.join(operand.text for operand in operands)})", sort)


def integer(value: int) -> Term:
    return Term(str(value) if value >= 0 else f"(- {-value})", INT)


ZERO, ONE = integer(0), integer(1)


def array_of(sort: str) -> str:
    return f"(Array Int {sort})"


def entry_sort(array: Term) -> str:
    return array.sort.removeprefix("(Array Int ").removesuffix(")")


def select(array: Term, index: Term) -> Term:
    return apply("select", entry_sort(array), array, index)


def store(array: Term, index: Term, entry: Term) -> Term:
    return apply("store", array.sort, array, index, widen(entry, entry_sort(array)))


def widest(*sorts: str) -> str:
    if THING in sorts:
        raise RefusedError("a value of a type that is not modelled is used as a number")
    return max(sorts, key=NUMBERS.index)


def widen(term: Term, sort: str) -> Term:
    """Return the same number in a sort that is at least as wide."""
    if term.sort == sort:
        return term
    if widest(term.sort, sort) != sort:
        raise RefusedError(f"a value of sort {term.sort} stands where {sort} is needed")
    if term.sort == BOOL:
        return widen(apply("ite", INT, term, ONE, ZERO), sort)
    return apply("to_real", REAL, term)


def arithmetic(operator: str, *operands: Term) -> Term:
    sort = widest(INT, *(operand.sort for operand in operands))
    return apply(operator, sort, *(widen(operand, sort) for operand in operands))


def compare(operator: str, left: Term, right: Term) -> Term:
    sort = widest(left.sort, right.sort, BOOL if operator in ("=", "distinct") else INT)
    return apply(operator, BOOL, widen(left, sort), widen(right, sort))


def choose(test: Term, chosen: Term, other: Term) -> Term:
    sort = widest(chosen.sort, other.sort)
    if sort == BOOL:
        return every([implies([test], chosen), implies([negate(test)], other)])
    return apply("ite", sort, test, widen(chosen, sort), widen(other, sort))


def divide(operator: str, number: Term, divisor: Term) -> Term:
    """Take `div` or `mod`, which are Python's for a positive divisor, and otherwise unknown."""
    known, unknown = (apply(each, INT, number, divisor) for each in (operator, f"any_{operator}"))
    return choose(compare(">", divisor, ZERO), known, unknown)


def truth(term: Term) -> Term:
    return term if term.sort == BOOL else compare("distinct", term, ZERO)


def negate(term: Term) -> Term:
    return apply("not", BOOL, term)


def every(terms: Iterable[Term]) -> Term:
    parts = tuple(part for term in terms for part in term.conjuncts)
    if len(parts) <= 1:
        return parts[0] if parts else TRUE
    return Term(apply("and", BOOL, *parts).text, BOOL, parts)


def implies(guards: Sequence[Term], claim: Term) -> Term:
    if not guards:
        return claim
    return every(apply("=>", BOOL, every(guards), part) for part in claim.conjuncts)


def some(terms: Sequence[Term]) -> Term:
    """Return a disjunction, which has a part for each part of its last operand."""
    return implies([negate(term) for term in terms[:-1]], terms[-1]) if terms else FALSE


def for_all(variables: Sequence[Term], claim: Term, pattern: Sequence[Term] = ()) -> Term:
    if not variables:
        return claim
    binders = " ".join(f"({variable.text} {variable.sort})" for variable in variables)
    steer = f" :pattern ({' '.join(term.text for term in pattern)})"
    bodies = (f"(! {part.text}{steer})" if pattern else part.text for part in claim.conjuncts)
    return every(Term(f"(forall ({binders}) {body})", BOOL) for body in bodies)


def exists(variables: Sequence[Term], claim: Term) -> Term:
    return negate(for_all(variables, negate(claim)))


# `marked` and `seen` only steer Z3. Both mean `true`, which meets all that it is told of them.
PREAMBLE = (
    "(declare-sort Thing 0) "
    "(declare-fun any_div (Int Int) Int) (declare-fun any_mod (Int Int) Int) "
    "(declare-fun marked (Int) Bool) (declare-fun seen (Real) Bool) "
    "(assert (forall ((x Real)) (! (seen x) :pattern ((seen x)))))"
)


def is_marked(number: Term) -> Term:
    return apply("marked", BOOL, number)


def is_seen(number: Term) -> Term:
    """Mention a term, so that it sets off triggers even where nothing else reads it."""
    return apply("seen", BOOL, widen(number, REAL))
