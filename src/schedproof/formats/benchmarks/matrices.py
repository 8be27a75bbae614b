"""Shops as matrices of durations, bare or under Taillard's labels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from schedproof.formats.benchmarks.job_shops import counts
from schedproof.formats.benchmarks.lines import Lines, durations_of, require_rows, whole_numbers
from schedproof.formats.benchmarks.recognition import COUNTS, MACHINES_LABEL, TIMES_LABEL
from schedproof.formats.options import ReadOptions
from schedproof.formats.shop_data import ShopData, first_machine, shop_data
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe


def _matrix(line: int, rows: Lines, height: int, width: int, things: str) -> list[list[str]]:
    require_rows(line, height, len(rows), things)
    matrix = [text.split() for _, text in rows]
    for (number, _), words in zip(rows, matrix, strict=True):
        if len(words) != width:
            raise InputError(
                f"line {number}: expected {describe(width)} numbers, found {len(words)}"
            )
    return matrix


def _durations(line: int, rows: Lines, height: int, width: int, things: str) -> list[list[object]]:
    pairs = zip(rows, _matrix(line, rows, height, width, things), strict=True)
    return [[*durations_of(number, words)] for (number, _), words in pairs]


def in_turn(rows: Sequence[Sequence[object]], lines: Sequence[int] = ()) -> ShopData:
    """Return the shop whose jobs have these durations on the machines 0, 1, ..."""
    routes = [[{machine: time} for machine, time in enumerate(row)] for row in rows]
    return shop_data(routes, len(rows[0]), lines)


def read_job_rows(lines: Lines) -> ShopData:
    """One row a job, with its duration on each machine."""
    rows = _durations(lines[0][0], lines[1:], *counts(lines), "jobs")
    return in_turn(rows, [number for number, _ in lines[1:]])


def read_unrelated(lines: Lines) -> ShopData:
    rows = _durations(lines[0][0], lines[1:], *counts(lines), "jobs")
    return ShopData("unrelated", {"durations": rows}, {"machines": len(rows[0])})


def read_machine_rows(lines: Lines) -> ShopData:
    """One row a machine, as Taillard's flow shops have it."""
    jobs, machines = counts(lines)
    rows = _durations(lines[0][0], lines[1:], machines, jobs, "machines")
    if jobs == 2 * machines > 2 and all(_names_each_machine(row[::2]) for row in rows):
        require_rows(lines[0][0], jobs, machines, "jobs")  # half of a job shop's file
    return in_turn(list(zip(*rows, strict=True)))


def _names_each_machine(row: Sequence[object]) -> bool:
    return set(row) in ({*range(len(row))}, {*range(1, len(row) + 1)})


def read_two_matrices(lines: Lines) -> ShopData:
    """Taillard's job shop without its labels: the durations, and then the machines."""
    jobs, _ = counts(lines)
    require_rows(lines[0][0], 2 * jobs, len(lines) - 1, "rows of times and machines")
    for number, line in lines[1 + jobs :]:
        if not _names_each_machine(whole_numbers(number, line)):
            raise InputError(f"line {number}: expected each machine once")
    return _times_and_machines(lines[0], lines[1 : 1 + jobs], lines[1 + jobs :])


def _times_and_machines(header: tuple[int, str], times: Lines, order: Lines) -> ShopData:
    jobs, machines = counts([header])
    durations = _durations(header[0], times, jobs, machines, "rows of times")
    _matrix(header[0], order, jobs, machines, "rows of machines")
    visits = [whole_numbers(*row) for row in order]
    try:
        first = first_machine(set[int]().union(*visits), machines)
    except InputError as error:
        raise error.at(f"line {order[0][0]} and below") from None
    routes = [
        [{machine - first: time} for machine, time in zip(*rows, strict=True)]
        for rows in zip(visits, durations, strict=True)
    ]
    return shop_data(routes, machines, [number for number, _ in times])


def read_taillard(lines: Lines, options: ReadOptions) -> Iterator[tuple[str, ShopData]]:
    """Yield each shop of a file with the labels `Times` and `Machines`, or `processing times :`."""
    starts = [k for k, (_, line) in enumerate(lines) if TIMES_LABEL.fullmatch(line)]
    counted = [k > 0 and bool(COUNTS.fullmatch(lines[k - 1][1])) for k in starts]
    ends = [k - has_counts for k, has_counts in zip(starts, counted, strict=True)][1:]
    for number, line in lines[: starts[0] - counted[0]]:
        if COUNTS.fullmatch(line):
            raise InputError(f"line {number}: expected only the counts above the times")
    for position, (start, has_counts) in enumerate(zip(starts, counted, strict=True)):
        body = lines[start + 1 : ends[position] if position < len(ends) else None]
        while body and position < len(ends) and _is_title(body[-1][1]):
            body.pop()
        if not body:
            raise InputError(f"line {lines[start][0]}: no times follow; is the file cut short?")
        shop = _labelled(lines[start - 1] if has_counts else None, lines[start], body, options)
        yield f"instance {position + 1}" * (len(starts) > 1), shop


def _is_title(line: str) -> bool:
    return line[0].isalpha() and not MACHINES_LABEL.fullmatch(line)


def _labelled(
    header: tuple[int, str] | None, label: tuple[int, str], body: Lines, options: ReadOptions
) -> ShopData:
    split = next((k for k, (_, line) in enumerate(body) if MACHINES_LABEL.fullmatch(line)), None)
    is_flow = label[1].lower().startswith("processing")
    if split is None:
        if header is None or not is_flow or len(header[1].split()) == 6:
            raise InputError(f"line {body[-1][0]}: no machines follow; is the file cut short?")
        return read_machine_rows([header, *body])
    if is_flow and options.asked is None:
        raise InputError(
            f"line {label[0]}: Taillard's open shops have these labels, and a job shop may; "
            "give --problem open-shop or --problem job-shop"
        )
    header = header or (label[0], f"{split} {len(body[0][1].split())}")
    return _times_and_machines(header, body[:split], body[split + 1 :])
