"""The jobs and the stretches of time that a certificate rests on. No Matplotlib is loaded here."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple, cast

from schedproof.checker.one_machine.set_bounds import urgent_jobs
from schedproof.checker.reading import read_list
from schedproof.model.answer import Answer
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.numbers import Infinity, Number, exact, extended
from schedproof.model.operations import operations_of, relaxation
from schedproof.model.problems.registry import family_of

_MOST_STEPS_TRACED = 20


class Marks(NamedTuple):
    """Job names, and (start, end) pairs in the instance's own units.

    `operations` narrows the marks to some of those jobs' pieces, by name.
    """

    jobs: frozenset[str] = frozenset()
    spans: Sequence[tuple[Number, Number]] = ()
    operations: frozenset[str] | None = None

    def covers(self, piece: str, job: str) -> bool:
        return job in self.jobs if self.operations is None else piece in self.operations


def certificate_marks(instance: Instance, answer: Answer) -> Marks:
    """Return what to mark for an answer whose certificate the checker has accepted."""
    certificate = answer.certificate
    bound = answer.objective if answer.lower_bound is None else answer.lower_bound
    if certificate is None or certificate.kind not in MARKERS:
        return Marks()
    relaxed = family_of(instance.definition) == "shops" and certificate.kind in _ON_RELAXATION
    marks = (_relaxed if relaxed else MARKERS[certificate.kind])(instance, certificate)
    if certificate.kind == "energy" and not isinstance(bound, Infinity | None):
        span = exact(certificate["head"]), bound - exact(certificate["tail"])
        return marks._replace(spans=[span])
    return marks


def _names(instance: Instance, jobs: Iterable[int]) -> frozenset[str]:
    return frozenset(map(instance.ids.__getitem__, jobs))


def _words(value: object) -> Iterator[str]:
    values = [value]
    while values:
        if isinstance(value := values.pop(), tuple):
            values.extend(value)
        elif isinstance(value, str):
            yield value


def _listed(instance: Instance, certificate: Certificate) -> Marks:
    return Marks(frozenset(_words(tuple(map(certificate.get, ("job", "jobs", "layers"))))))


def _window(instance: Instance, certificate: Certificate) -> Marks:
    start, end = exact(certificate["start"]), exact(certificate["end"])
    jobs, _ = urgent_jobs(instance, start, end, extended(certificate["bound"]))
    return Marks(_names(instance, jobs), [(start, end)])


def _slots(instance: Instance, certificate: Certificate) -> Marks:
    return _listed(instance, certificate)._replace(spans=[(0, exact(certificate["end"]))])


def _duals(instance: Instance, certificate: Certificate) -> Marks:
    jobs, values = (read_list(certificate[field], field) for field in ("jobs", "values"))
    return Marks(frozenset(str(job) for job, value in zip(jobs, values, strict=True) if value))


def _energy(instance: Instance, certificate: Certificate) -> Marks:
    """Mark the jobs that have work left after the head and before the tail."""
    columns = instance.columns
    head, tail = (exact(certificate[field]) * columns.scale for field in ("head", "tail"))
    rows = zip(columns.release, columns.duration, columns.tail, columns.counted, strict=True)
    jobs = (
        job
        for job, (release, duration, own_tail, counted) in enumerate(rows)
        if counted and duration > max(0, head - release) + max(0, tail - own_tail)
    )
    return Marks(_names(instance, jobs))


def _thresholds(instance: Instance, certificate: Certificate) -> Marks:
    columns = instance.columns
    least = min(map(exact, read_list(certificate["tails"], "tails"))) * columns.scale
    jobs = (job for job, tail in enumerate(columns.tail) if tail >= least and columns.counted[job])
    return Marks(_names(instance, jobs))


def _front(instance: Instance, certificate: Certificate) -> Marks:
    """Mark the first-released jobs, and the stretch up to the second release that they can fill."""
    columns = instance.columns
    working = [job for job, duration in enumerate(columns.duration) if duration]
    first, last = (pick(columns.release[job] for job in working) for pick in (min, max))
    jobs = (job for job in working if columns.release[job] == first)
    return Marks(_names(instance, jobs), [(columns.time(first), columns.time(last))])


def _steps(instance: Instance, certificate: Certificate) -> Marks:
    """Mark the jobs that a proof names and, in a short one, those that overload a window."""
    steps = [read_list(step, "step") for step in read_list(certificate["steps"], "steps")]
    jobs = set(_words(tuple(step[1:] for step in steps))).intersection(instance.ids)
    spans = []
    if certificate.kind == "proof-tree" and len(steps) <= _MOST_STEPS_TRACED:
        bound, tick = extended(certificate["bound"]), instance.columns.time(1)
        for rule, *rest in steps:
            if rule == "overload":
                start, end = map(exact, rest)
                jobs |= _names(instance, urgent_jobs(instance, start, end + tick, bound)[0])
                spans += [(start, end)] * (start < end)
    return Marks(frozenset(jobs), spans if len(spans) == 1 else ())


def _nogoods(instance: Instance, certificate: Certificate) -> Marks:
    """Mark the operations that the steps use at least half as often as the most used one.

    A long proof names nearly all of them. Hints number each arc and its mirror, and then the rules.
    """
    arcs, rules, hints = (read_list(certificate[key], key) for key in ("arcs", "rules", "hints"))
    rows = [*(row for arc in arcs for row in (arc, arc)), *rules]
    operations = operations_of(instance)
    owner, uses = dict(zip(operations.names, operations.job, strict=True)), Counter[str]()
    for hint, count in Counter(chain.from_iterable(cast("Sequence[Column]", hints))).items():
        if hint >= 0:
            named = _words(tuple(read_list(rows[hint], "row"))[1:])
            uses.update({name: count for name in named if name in owner})
    most = max(uses.values(), default=0)
    marked = frozenset(name for name, count in uses.items() if 2 * count >= most)
    return Marks(_names(instance, map(owner.__getitem__, marked)), (), marked)


def _relaxed(instance: Instance, certificate: Certificate) -> Marks:
    """Mark the operations that a bound on a shop names, or else those of its resource."""
    operations = operations_of(instance)
    named = set(_words(tuple(map(certificate.get, ("job", "jobs", "steps")))))
    chosen = [k for k, name in enumerate(operations.names) if name in named]
    if certificate.kind in ("energy", "one-machine"):
        chosen = list(relaxation(operations).resources[int(exact(certificate["resource"]))].jobs)
    jobs = _names(instance, (operations.job[k] for k in chosen))
    return Marks(jobs, (), frozenset(operations.names[k] for k in chosen))


def _nothing(instance: Instance, certificate: Certificate) -> Marks:
    """Prices concern every job alike; `plot_costs` shows them."""
    return Marks()


_ON_RELAXATION = ("single-job", "excess-demand", "energy", "resource-proof")

MARKERS: dict[str, Callable[[Instance, Certificate], Marks]] = {
    **dict.fromkeys(("job-set", "path", "layers", "overload", "cut"), _listed),
    **dict.fromkeys(("lone-job", "single-job", "excess-demand"), _listed),
    **dict.fromkeys(("proof-tree", "resource-proof"), _steps),
    **dict.fromkeys(("prices", "trivial"), _nothing),
    **dict.fromkeys(("earliest-ends", "smith-order", "johnson-order", "subsets"), _nothing),
    **dict.fromkeys(("one-machine", "late-jobs", "busy-times"), _relaxed),
    "nogoods": _nogoods,
    "window": _window,
    "slots": _slots,
    "duals": _duals,
    "energy": _energy,
    "two-thresholds": _thresholds,
    "front-loads": _front,
}
