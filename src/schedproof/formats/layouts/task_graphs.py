"""Files of the Standard Task Graph Set: a header, then `id duration count predecessors...`."""

from __future__ import annotations

from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.instance import Instance

NAME = "task graph"
ORDER = 40
OPTIONS = ("delay", "preemptive")


def recognises(source: Source, options: ReadOptions) -> bool:
    """Look for a first task without predecessors, and then a row that counts its own."""
    if source.name.lower().endswith(".stg"):
        return True
    rows = [words for _, line in source.head if (words := line.partition("#")[0].split())]
    if (
        len(rows) < 3
        or len(rows[0]) > 2
        or len(rows[1]) != 3
        or rows[1][::2] not in (["0", "0"], ["1", "0"])
    ):
        return False
    if all(words[2:] == ["0"] for words in rows[1:]):  # the predecessors may begin further down
        rows = [words for _, line in source.lines if (words := line.partition("#")[0].split())]
    for number, words in enumerate(rows[1:], int(rows[1][0])):
        if words[2:] != ["0"] or words[0] != str(number):
            return len(words) > 3 and words[0] == str(number) and words[2] == str(len(words) - 3)
    return False


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    from schedproof.formats.benchmarks.task_graphs import read_task_graph

    yield "", read_task_graph(source, options)
