"""Random programs, proved against run.

A program's inputs are fixed, and each loop's invariant lists the states that a run goes through,
so the verifier has all that it needs to find the result. It must prove that result and no other,
and nothing at all if the run raises. Sometimes a variable is left out of the invariants, or one of
their states is wrong: then it may fail, but must still prove no wrong result.
"""

import re
from collections import Counter
from random import Random

import pytest

from schedproof.proofs.all_sizes.reading import specification_of
from schedproof.proofs.all_sizes.verifier.solving import ATTEMPTS, is_proved
from schedproof.proofs.all_sizes.verifier.statements import goals_of

HELPER = """
def bump(c: list[int], by: int) -> bool:
    c[0] += by
    return by > 0
"""
HELPER_CONTRACT = """
@contract(bump)
def bumps(c, by):
    modifies(c)
    requires(len(c) > 0)
    ensures(all(c[k] == old(c)[k] + (by if k == 0 else 0) for k in range(len(c))))
    ensures(result == (by > 0))
"""
NUMBERS = (
    "({n} + {n})", "({n} - {n})", "(2 * {n})", "(-{n})", "({n} // 2)", "({n} % 3)", "({n} // y)",
    "({n} >> 1)", "({n} ^ 1)", "({n} & 1)", "min({n}, {n})", "max({n}, {n}, 0)", "abs({n})",
    "({n} if {t} else {n})", "({n} + ({n} < {n}))", "{l}[{n} % 2]", "{l}[-1]", "{l}[i]", "len({l})",
)  # fmt: skip
TESTS = (
    "{n} < {n}", "{n} == {n}", "{n} <= {n} != {n}", "({t} and {t})", "({t} or {t})", "not {n}",
    "({t} and bump({l}, {n}))", "({n} in {l})", "any({l})",
)  # fmt: skip
STATEMENTS = (
    "x = {n}", "y += {n}", "x, y = y, {n}", "{l}[{n} % 2] = {n}", "{l}[1] -= {n}", "x = y = {n}",
    "i, {l}[i % 2] = {n}, {n}", "{l}.append({n})", "x = {l}.pop()", "bump({l}, {n})",
)  # fmt: skip
LOOPS = (
    "for i in range({n} % 4):", "for i in range(2, {n} % 3 - 1, -1):", "for i in list(a):",
    "for i, y in enumerate(reversed(list(b))):", "for x, i in zip(list(a), list(a), strict=True):",
)  # fmt: skip
JUMPS = "break", "continue", "return x - y"
TOTAL = "x + 3 * y + 5 * i + 7 * a[0] + 11 * b[-1] + 13 * len(a)"


def filled(random, template, depth):
    def part(match):
        if match[1] == "l":
            return random.choice("ab")
        if depth == 0 or (match[1] == "n" and random.random() < 0.5):
            return random.choice(["x", "y", "i", "1", "2", "(-3)"])
        return filled(random, random.choice(NUMBERS if match[1] == "n" else TESTS), depth - 1)

    return re.sub(r"{(\w)}", part, template)


def block(random, indent, jumps):
    lines = []
    for _ in range(random.randint(1, 2)):
        lines.append(indent + filled(random, random.choice(STATEMENTS), 2))
        if random.random() < 0.4:
            branch = filled(random, random.choice([*STATEMENTS[:4], *jumps]), 1)
            lines += [f"{indent}if {filled(random, '{t}', 2)}:", f"{indent}    {branch}"]
    return lines


def draw_program(random):
    """Return the lines before the loop, its heading, its body, and the lines after it."""
    opening = ["def f(x: int, y: int, a: list[int]) -> int:", "    i = 0"]
    opening += [f"    b = {random.choice(['a', 'list(a)', '[x] * 2'])}", *block(random, "    ", ())]
    closing = [*block(random, "    ", ()), f"    return {TOTAL}"]
    return (
        opening,
        f"    {filled(random, random.choice(LOOPS), 1)}",
        block(random, " " * 8, JUMPS),
        closing,
    )


def run(lines, x, y, a, states):
    """Return the result, or None if the run raises, and note the state at the top of each round."""

    def watched(items, variables):
        for item in [*items, None]:
            now = variables()
            states.append(
                {name: list(now[name]) if name in "ab" else now[name] for name in "xyiab"}
            )
            if item is not None:
                yield item

    source = re.sub(
        r"(?m)^(    for .* in) (.*):$",
        r"\1 watched(\2, lambda: dict(x=x, y=y, i=i, a=a, b=b)):",
        "\n".join(lines),
    )
    scope = {"watched": watched}
    exec(HELPER + source, scope)
    try:
        return scope["f"](x, y, list(a))
    except (IndexError, ZeroDivisionError):
        return None


def equations(name, value):
    if isinstance(value, list):
        return [
            f"len({name}) == {len(value)}",
            *(f"{name}[{k}] == {v}" for k, v in enumerate(value)),
        ]
    return [f"{name} == {int(value)}"]


def invariants(states, known):
    clauses = [f"done < {len(states)}"]
    for done, state in enumerate(states):
        facts = [each for name in known for each in equations(name, state[name])]
        clauses.append(f"done != {done} or ({' and '.join(facts)})")
    return ", ".join(clauses)


def compare(load, seed, tally):
    random, states = Random(seed), []
    opening, heading, body, closing = draw_program(random)
    lines = [*opening, heading, *body, *closing]
    x, y, *a = (random.randint(-3, 4) for _ in range(5))
    truth = run(lines, x, y, a, states)
    # An invariant cannot name the variable of a range as it stands, only its next value.
    known, exact = "xyab" if "range" in heading else "xyiab", random.random() < 0.6
    if not exact and states and random.random() < 0.5:
        states[-1]["x"] += 1
    elif not exact:
        known = known.replace(random.choice(known), "")

    unlooped = run([*opening, *closing], x, y, a, [])
    false = [f"result != {truth}"] if truth is not None else ["False"]
    false += [f"result == {unlooped}"] if unlooped not in (None, truth) else []
    given = ", ".join([f"x == {x}", f"y == {y}", *equations("a", a)])
    contract = f"""
@contract(f)
def c(x, y, a):
    resizes(a)
    requires({given})
    ensures({", ".join(false)}, {truth or 0} == result)
    with loop("for") as done:
        invariant({invariants(states, known)})
"""
    theorem = load(HELPER + "\n".join(lines) + HELPER_CONTRACT + contract)
    theory = goals_of(specification_of(theorem))

    def holds(wanted):
        return all(
            is_proved(theory, goal, ATTEMPTS[:1]) for goal in theory.goals if wanted(goal.label)
        )

    tally["raises"] += truth is None
    if holds(lambda label: "ensures" not in label):
        shown = f"seed {seed}:\n" + "\n".join(lines)
        assert truth is not None, shown
        for claim in false:
            assert not holds(lambda label, claim=claim: f"ensures `{claim}`" in label), shown
        tally["proved"] += holds(lambda label: "== result`" in label)


@pytest.mark.parametrize(
    "seeds", [range(20), pytest.param(range(20, 100), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_only_what_a_run_gives_is_proved(load, seeds):
    tally = Counter()
    for seed in seeds:
        compare(load, seed, tally)
    assert tally["proved"] >= len(seeds) // 5, tally
    assert tally["raises"] >= len(seeds) // 25, tally
