"""Following every path of a function forwards, cut at loop invariants and at calls."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from typing import Literal, TypeAlias

from schedproof.proofs.all_sizes import language
from schedproof.proofs.all_sizes.reading import LoopNotes, Specification, heading, refuse
from schedproof.proofs.all_sizes.verifier import terms
from schedproof.proofs.all_sizes.verifier.effects import Effects, changed_places, with_old_values
from schedproof.proofs.all_sizes.verifier.formulas import Formulas
from schedproof.proofs.all_sizes.verifier.loops import Changes, Rounds, rounds_of
from schedproof.proofs.all_sizes.verifier.states import Group, Place, State, Theory, Value, places
from schedproof.proofs.all_sizes.verifier.terms import INT, ONE, ZERO, Term, compare

# How a path leaves a statement. One that returns or raises has been dealt with, and is not listed.
Exits: TypeAlias = Iterator[tuple[Literal["next", "break", "continue"], State]]


def goals_of(specification: Specification) -> Theory:
    """Return goals that together prove a theorem, given the theorems that it uses.

    If they hold, then on arguments of the annotated types that meet `requires`, and of which no
    other shares a list that may change, the function ends. It meets `ensures`, or raises as
    `raises` allows, and it changes only what `modifies` and `resizes` name.
    """
    return _Paths(specification).theory


class _Paths:
    def __init__(self, specification: Specification) -> None:
        self.specification, side = specification, specification.side
        self.is_lemma = specification.theorem.code is None
        revealed = {side.scope.get(heading(name)) for name in specification.clauses["reveals"]}
        self.theory = Theory(revealed=revealed)
        state = State(self.theory)
        parameters = {
            name: state.arbitrary(
                name, specification.types.get(name), self.is_lemma or name in specification.ghosts
            )
            for name in (*side.parameters, *specification.ghosts)
        }
        self.parameters = with_old_values(state, parameters)
        state.names = dict(self.parameters)
        contract = Formulas(side, state, self.parameters)
        changed = changed_places(contract, specification)
        for place in places(*parameters.values()):
            place.given, place.writable = True, place in changed
            place.resizable = changed.get(place, False)
        state.facts += map(contract.test, specification.clauses["requires"])
        conditions = [*map(contract.test, specification.clauses["raises"])]
        self.may_raise = terms.every(conditions) if conditions else None
        for _, end in self.block(specification.body, state, self.is_lemma):
            self.finish(specification.code.tree, end, None)

    def effects(self, state: State, ghost: bool) -> Effects:
        may_raise = self.may_raise if ghost == self.is_lemma else None
        return Effects(self.specification, state, ghost, may_raise)

    def finish(self, node: ast.stmt, state: State, result: Value) -> None:
        returned = places(result)
        if len(set(returned)) < len(returned) or any(place.given for place in returned):
            refuse(node, "a returned list must be new, and returned once")
        result = state.conform(result, self.specification.types["return"])
        contract = Formulas(self.specification.side, state, self.parameters | {"result": result})
        for clause in self.specification.clauses["ensures"]:
            state.require(f"line {node.lineno} ensures `{heading(clause)}`", contract.test(clause))

    def block(self, statements: Sequence[ast.stmt], state: State, ghost: bool) -> Exits:
        states = [state]
        for statement in statements:
            states = self.haunt(self.specification.before.get(statement, ()), states)
            exits = [found for each in states for found in self.step(statement, each, ghost)]
            yield from (found for found in exits if found[0] != "next")
            states = [end for how, end in exits if how == "next"]
            states = self.haunt(self.specification.after.get(statement, ()), states)
        yield from (("next", end) for end in states)

    def haunt(self, statements: Sequence[ast.stmt], states: list[State]) -> list[State]:
        """Run ghost code, which must come back to where it began."""
        if not statements:
            return states
        exits = [found for state in states for found in self.block(statements, state, True)]
        if any(how != "next" for how, _ in exits):
            refuse(statements[0], "ghost code jumps out of a real loop")
        return [end for _, end in exits]

    def step(self, node: ast.stmt, state: State, ghost: bool) -> Exits:
        effects = self.effects(state, ghost)
        match node:
            case ast.If():
                test = effects.test(node.test)
                yield from self.block(node.body, state.fork(test), ghost)
                yield from self.block(node.orelse, state.fork(terms.negate(test)), ghost)
            case ast.For(orelse=[]) | ast.While(orelse=[]):
                yield from self.loop(node, state, ghost)
            case ast.Break():
                yield "break", state
            case ast.Continue():
                yield "continue", state
            case ast.Return(value=value) if ghost == self.is_lemma:
                self.finish(node, state, effects.value(value) if value else None)
            case ast.Raise() if effects.may_raise is not None:
                effects.must_hold(node, "it raises as allowed", effects.may_raise)
            case _:
                self.simple(node, effects)
                yield "next", state

    def simple(self, node: ast.stmt, effects: Effects) -> None:
        state = effects.state
        match node:
            case ast.Pass():
                pass
            case ast.Expr(ast.Call() as call) if effects.callee(call) is language.mark:
                state.facts += [terms.is_marked(effects.whole(number)) for number in call.args]
            case ast.Expr(ast.Call() as call):
                effects.value(call)
            case ast.Assert(test=test) if effects.ghost:
                claim = effects.formulas().test(test)
                effects.must_hold(node, "the assertion holds", claim)
                state.facts.append(claim)
            case ast.Assign(targets=targets):
                value = effects.value(node.value)
                for target in targets:
                    self.assign(target, value, effects)
            case ast.AnnAssign(ast.Name() as target, annotation, ast.expr() as source):
                known, value = set(state.memory), effects.value(source)
                if not isinstance(value, Term) and (not isinstance(value, Place) or value in known):
                    refuse(node, "only a number or a new list may be given a type")
                kind = eval(ast.unparse(annotation), dict(effects.source.scope))
                self.assign(target, state.conform(value, kind), effects)
            case ast.AugAssign(ast.Name() as target, operator, operand):
                value = effects.operate(node, operator, effects.number(target), operand)
                self.assign(target, value, effects)
            case ast.AugAssign(ast.Subscript() as target, operator, operand):
                entry = effects.entry(target, effects.place(target.value))
                length = state.memory[entry.place].length
                total = effects.operate(node, operator, effects.read(entry), operand)
                if state.memory[entry.place].length != length:
                    refuse(node, "the list changes its length halfway")
                effects.write(node, entry, total)
            case _:
                refuse(node, "this statement is not modelled here")

    def assign(self, target: ast.expr, value: Value, effects: Effects) -> None:
        state = effects.state
        match target, value:
            case ast.Name(id=name), _:
                if effects.ghost and name in self.specification.real_names:
                    refuse(target, "ghost code binds a name of the shipped code")
                state.names[name] = state.named(name, value) if isinstance(value, Term) else value
            case ast.Tuple(elts=targets), Group(members) if len(targets) == len(members):
                for each, member in zip(targets, members, strict=True):
                    self.assign(each, member, effects)
            case ast.Subscript(value=owner) as subscript, Term() as number:
                effects.write(target, effects.entry(subscript, effects.place(owner)), number)
            case _:
                refuse(target, "this cannot take the value")

    def loop(self, node: ast.For | ast.While, state: State, ghost: bool) -> Exits:
        notes, body = self.specification.loop_notes(node)
        rounds = None
        if isinstance(node, ast.For):
            memory = dict(state.memory)
            rounds = rounds_of(self.effects(state, ghost), node.iter)
            if any(state.memory[place] != contents for place, contents in memory.items()):
                refuse(node, "a list changes in the heading of the loop")
        elif len(notes.measures) != 1:
            refuse(node, "a `while` loop needs one `decreases`")
        if notes.counter in state.names:
            refuse(node, "the name of the counter is taken")
        self.keeps(node, notes, self.at_round(node, notes, rounds, state, ZERO), "holds at first")
        changes, settled = Changes(), len(self.theory.goals)
        while True:
            top, done = changes.forgotten(state), self.theory.declare("rounds", INT)
            view = self.at_round(node, notes, rounds, top, done)
            top.facts += [compare(">=", done, ZERO), *map(view.test, notes.invariants)]
            inside, leaving = self.enter(node, rounds, top.fork(), done, ghost)
            if notes.counter:
                inside.names[notes.counter] = done
            exits = list(self.block(body, inside, ghost))
            if not changes.extend(node, top, (end for how, end in exits if how != "break")):
                break
            del self.theory.goals[settled:]
        if rounds and any(place in changes.lists for place in rounds.lists):
            refuse(node, "the loop changes a list that it runs over")
        for how, end in exits:
            if how == "break":
                end.names.pop(notes.counter or "", None)
                yield "next", end
                continue
            later = self.at_round(node, notes, rounds, end, terms.arithmetic("+", done, ONE))
            self.keeps(node, notes, later, "is kept")
            for measure in notes.measures:
                first, last = view.whole(measure), later.whole(measure)
                falls = terms.every([compare(">=", first, ZERO), compare("<", last, first)])
                end.require(f"line {node.lineno}: `{heading(measure)}` decreases", falls)
        yield "next", leaving

    def enter(
        self, node: ast.For | ast.While, rounds: Rounds | None, top: State, done: Term, ghost: bool
    ) -> tuple[State, State]:
        """Return the states in which another round begins, and in which the loop is over."""
        if isinstance(node, ast.While):
            test = self.effects(top, ghost).test(node.test)
            return top.fork(test), top.fork(terms.negate(test))
        assert rounds is not None
        inside = top.fork(compare("<", done, rounds.total))
        self.assign(node.target, rounds.item(inside, done), self.effects(inside, ghost))
        return inside, top.fork(compare("=", done, rounds.total))

    def at_round(
        self, node: ast.stmt, notes: LoopNotes, rounds: Rounds | None, state: State, done: Term
    ) -> Formulas:
        """Return how the invariants read a state, after `done` rounds."""
        names = dict(state.names)
        if notes.counter:
            names[notes.counter] = done
        match node:
            case ast.For(ast.Name(id=name), ast.Call(ast.Name(id="range"))) if rounds:
                names[name] = rounds.item(state, done)
        return Formulas(self.specification.side, state, names)

    def keeps(self, node: ast.stmt, notes: LoopNotes, view: Formulas, when: str) -> None:
        for clause in notes.invariants:
            label = f"line {node.lineno}: the invariant `{heading(clause)}` {when}"
            view.state.require(label, view.test(clause))
