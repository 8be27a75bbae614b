"""Reading a file of the Standard Task Graph Set."""

from __future__ import annotations

from typing import NamedTuple

from schedproof.formats.inference import with_preemption
from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble
from schedproof.model.numbers import Number, describe, exact
from schedproof.model.problems.registry import resolve


class _Task(NamedTuple):
    line: int
    id: int
    duration: Number
    predecessors: list[int]


def read_task_graph(source: Source, options: ReadOptions) -> Instance:
    """Read the tasks without the entry and exit dummies, and put `options.delay` on every arc.

    The delay defaults to 1, unless the problem named has no delays. With none named, the problem
    is `unit-delays` if that takes the data, and otherwise `delays`.
    """
    lines = [(number, line.partition("#")[0].split()) for number, line in source.lines]
    lines = [(number, words) for number, words in lines if words]
    if not lines:
        raise InputError("the file holds only comments")
    tasks = [_task(number, words) for number, words in lines[1:]]
    _require_known_tasks(tasks)
    real = _without_dummies(tasks, *lines[0])
    kept = {task.id for task in real}
    problem, delay = _problem_and_delay(real, options)
    arcs = [
        (before, task.id, delay) for task in real for before in task.predecessors if before in kept
    ]
    fields = {"id": [task.id for task in real], "duration": [task.duration for task in real]}
    try:
        return assemble(problem, fields, arcs, {"machines": options.machines})
    except InputError as error:
        raise (error if error.job is None else error.at(f"line {real[error.job].line}")) from None


def _problem_and_delay(tasks: list[_Task], options: ReadOptions) -> tuple[str, Number | None]:
    delay = 1 if options.delay is None else options.delay
    if problem := options.problem or options.default_problem:
        problem = with_preemption(problem) if options.preemptive else problem
        has_delays = resolve(problem)[1].features & {"lij", "lij=1"}
        return problem, delay if has_delays else options.delay
    whole = all(task.duration > 0 and task.duration.denominator == 1 for task in tasks)
    if not options.preemptive:
        return "unit-delays" if whole and delay == 1 else "delays", delay
    if delay == 0:
        return "preemptive-deadlines", delay
    unit = delay != 1 and all(task.duration == 1 for task in tasks)
    return "preemptive-unit-job-delays" if unit else "preemptive-unit-delays", delay


def _whole(word: str, line: int, what: str) -> int:
    if not (word.isascii() and word.isdecimal() and len(word) < 19):
        raise InputError(f"line {line}: expected {what}, found {describe(word)}")
    return int(word)


def _task(line: int, words: list[str]) -> _Task:
    if len(words) < 3:
        found = describe(" ".join(words))
        raise InputError(
            f"line {line}: expected `id duration count predecessors...`, found {found}"
        )
    name, count = _whole(words[0], line, "a task number"), _whole(words[2], line, "a count")
    if count != len(words) - 3:
        why = "" if words[3:] else "; files with communication costs cannot be read"
        listed = f"promises {count} predecessors, but lists {len(words) - 3}"
        raise InputError(f"line {line}: task {name} {listed}{why}")
    try:
        duration = exact(words[1])
    except InputError as error:
        raise error.at(f"line {line}, duration") from None
    return _Task(line, name, duration, [_whole(word, line, "a task number") for word in words[3:]])


def _require_known_tasks(tasks: list[_Task]) -> None:
    lines: dict[int, int] = {}
    for task in tasks:
        if lines.setdefault(task.id, task.line) != task.line:
            raise InputError(f"line {task.line}: task {task.id} is on line {lines[task.id]} too")
    for task in tasks:
        for before in task.predecessors:
            if before not in lines:
                raise InputError(f"line {task.line}: there is no task {before}")


def _without_dummies(tasks: list[_Task], line: int, header: list[str]) -> list[_Task]:
    """Drop the dummies, and hold the file to its header, which may count them or not.

    A file that has an entry dummy, or a machine count in its header, must end with the exit
    dummy. Otherwise the loss of its last lines could pass for the other way of counting.
    """
    if len(header) > 2:
        raise InputError(
            f"line {line}: expected the number of tasks, found {describe(' '.join(header))}"
        )
    promised, *machines = (_whole(word, line, "the number of tasks") for word in header)
    has_entry = bool(tasks) and tasks[0].duration == 0 and not tasks[0].predecessors
    real = tasks[has_entry:]
    has_exit = (
        bool(real)
        and real[-1].duration == 0
        and not any(real[-1].id in task.predecessors for task in tasks)
    )
    real = real[: len(real) - has_exit]
    if promised not in (len(real), len(tasks)):
        cut = "; is the file cut short?" if len(tasks) < promised else ""
        raise InputError(f"line {line}: promises {promised} tasks, but {len(real)} follow{cut}")
    if not has_exit and (has_entry or machines):
        place = tasks[-1].line if tasks else line
        raise InputError(
            f"line {place}: no exit task of duration 0 follows; is the file cut short?"
        )
    return real
