"""Certificates of small shops and the systems that they declare, as arguments for theorems."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, product
from typing import TypeAlias, cast

from schedproof.checker.evidence import RejectionError
from schedproof.checker.nogoods.certificate import Refutation, read_nogoods
from schedproof.checker.nogoods.constraints import Constraints
from schedproof.checker.nogoods.facts import unit_of
from schedproof.checker.nogoods.variables import Variables
from schedproof.model.certificate import Certificate
from schedproof.model.operations import Operations
from schedproof.proofs.all_sizes.contracts.basis.cases import nudge
from schedproof.proofs.all_sizes.contracts.nogoods.meanings import view_value
from schedproof.proofs.all_sizes.contracts.shops.cases import put_off, solved_shop
from schedproof.proofs.all_sizes.contracts.shops.plans import WholePlan
from schedproof.testing.dice import Dice, one_in, pick

_EMPTY = dict.fromkeys(
    ("variables", "literals", "arcs", "resources", "rules", "lemmas", "hints"), ()
)
Words: TypeAlias = tuple[object, ...]


def declarations(operations: Operations) -> Iterator[tuple[str, Words]]:
    """Yield each method of `Constraints` with words to try on it, of which many do not hold."""
    names, machines = operations.names, [None, 0, 1, 2]
    for kind, a, b in product(("before", "after", "precedence", "ahead"), names, names):
        yield "arc", (kind, a, b)
    for a, k in product(names, machines):
        yield "arc", ("duration", a, k)
        yield from (("inequality", ("disjunction", a, b, k)) for b in names)
    for a in names:
        yield from [("arc", ("deadline", a)), ("arc", ("cost", a)), ("inequality", ("modes", a))]
    yield "inequality", ("sum",)
    yield from (("resource", ("machine", k)) for k in machines)
    yield from (("resource", ("resource", *pair)) for pair in product(range(-1, 3), range(-1, 5)))
    for size in (1, 2, 3):
        yield from (("resource", ("machines", pool)) for pool in combinations(range(3), size))
        yield from (("resource", ("clique", some)) for some in combinations(names, size))


def declaring(operations: Operations, chosen: Sequence[tuple[str, Words]]) -> Refutation:
    """Read a certificate that declares these constraints, and proves nothing."""
    fields = {"arcs": "arc", "rules": "inequality", "resources": "resource"}
    listed = {
        name: tuple(words for what, words in chosen if what == own) for name, own in fields.items()
    }
    certificate = Certificate({"kind": "nogoods", "bound": "inf", **_EMPTY, **listed})
    return read_nogoods(operations, certificate)[1]


def accepted_declarations(operations: Operations) -> list[tuple[str, Words]]:
    constraints, accepted = Constraints(Variables(operations)), []
    for what, words in declarations(operations):
        with suppress(RejectionError):
            getattr(constraints, what)(words)
            accepted.append((what, words))
    return accepted


def translations(dice: Dice) -> dict[str, object]:
    """Draw an optimum, and one constraint of each kind. Now and then their arcs are made longer."""
    operations, facts, optimum, _ = solved_shop(dice)
    kinds = defaultdict[object, list[tuple[str, Words]]](list)
    for what, words in accepted_declarations(operations):
        kinds[words[0]].append((what, words))
    _, _, grounds, system, _, _ = declaring(operations, [pick(dice, own) for own in kinds.values()])
    if one_in(dice, 6):
        system = system._replace(arcs=[(a, b, lag + 1, g, k) for a, b, lag, g, k in system.arcs])
    plan = cast(WholePlan, optimum)
    solution = [int(view_value(facts, plan, meaning)) for meaning in grounds.meanings]
    return {
        "facts": facts,
        "grounds": grounds,
        "system": system,
        "solution": solution,
        "plan": plan,
    }


def refutations(dice: Dice) -> dict[str, object]:
    """Draw the proof of an optimum, now and then under another bound, and a schedule."""
    shop = solved_shop(dice)
    read = declaring(shop.operations, ())
    if shop.certificate.kind == "nogoods":
        bound = Fraction(shop.optimum.value + nudge(dice), unit_of(shop.operations))
        read = read_nogoods(shop.operations, Certificate({**shop.certificate, "bound": bound}))[1]
    return read._asdict() | {"rival": put_off(dice, shop)}
