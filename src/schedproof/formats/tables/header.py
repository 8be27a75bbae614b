"""Finding a table's header, and settling what each of its columns means."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from schedproof.formats.options import ReadOptions
from schedproof.formats.tables import names
from schedproof.formats.tables.names import AMBIGUOUS, SKIP, SPELLINGS, spelling
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe

HEADER_ROWS = 100  # how far down a header may be
NO_HEADER = (
    "no header names the jobs' fields (such as id, duration, release, tail, deadline or due); "
    "add one, or say what its columns are, as in --column Dauer=duration"
)

LIKELY = 3  # a header scores more than this if it has more than one stray word in its favour

_MOST_NAMES = 2000
_SURE = 10_000


def header_score(row: Sequence[object], columns: Mapping[str, str] | None) -> int:
    """Rate a row as a header. Two known fields are as good as certain, and 0 is no header."""
    cells = [cell for cell in row[:_MOST_NAMES] if isinstance(cell, str) and cell.strip()]
    if len(cells) == 1 and any(mark in cells[0] for mark in ",;\t|"):
        return 0  # several names under another separator
    fields = {names.stated_field(name, columns) or SPELLINGS.get(spelling(name)) for name in cells}
    fields -= {None, SKIP}
    doubtful = sum(
        spelling(name) in AMBIGUOUS or names.machine_of(name) is not None for name in cells
    )
    score = 3 * len(fields) - ("id" in fields) + 2 * doubtful
    if len(fields) > 1:
        return _SURE + score
    misses = sum(
        spelling(name) not in SPELLINGS and bool(names.near_miss(name)) for name in cells[:30]
    )
    return score + misses


def find_header(
    rows: Sequence[Sequence[object]], columns: Mapping[str, str] | None
) -> tuple[int, int]:
    """Return the best header's score and its index among a table's first rows.

    The first certain header wins, unless a better one lies directly under it. So a second table
    further down can never make the first pass for a title.
    """
    best = (0, 0)
    for index, row in enumerate(rows):
        score = header_score(row, columns)
        if score <= best[0] >= _SURE:
            break
        if score > best[0]:
            best = score, index
    return best


def column_letters(index: int) -> str:
    letters = ""
    while index >= 0:
        letters, index = chr(ord("A") + index % 26) + letters, index // 26 - 1
    return letters


def column_fields(header: Sequence[str], options: ReadOptions) -> list[str]:
    """Return each column's field, or `SKIP`. `durations` and `resource` may take several."""
    columns, named = options.columns, isinstance(options.capacities, Mapping)
    is_project = options.capacities is not None or options.environment == "ps"
    for key in columns or ():
        if not any(names.same_name(key, name) for name in header):
            listed = ", ".join(describe(name) for name in header[:20] if name)
            option = "--capacities" if named and key in (options.capacities or ()) else "--column"
            raise InputError(
                f"{option}: there is no column {describe(key)}; the header has {listed}"
            )
    machines = [names.machine_of(name) for name in header]
    several = sum(machine is not None for machine in machines) > 1
    fields = [
        names.stated_field(name, columns)
        or ("resource" if is_project and names.resource_of(name) is not None else None)
        or ("durations" if several and machine is not None else _field(name))
        for name, machine in zip(header, machines, strict=True)
    ]
    _keep_one_id(header, fields, columns)
    for field, count in Counter(fields).items():
        if count > 1 and field not in (SKIP, "durations", "resource"):
            first, second, *_ = (n for n, f in zip(header, fields, strict=True) if f == field)
            advice = "rename one" if first == second else f"skip one, as in {flag(second, SKIP)}"
            raise InputError(
                f"the columns {describe(first)} and {describe(second)} are both {field}; {advice}"
            )
    return fields


def flag(name: str, field: str) -> str:
    """Write the option that settles a column, ready to be typed."""
    from shlex import quote

    return f"--column {quote(' '.join(name[:100].split()) + '=' + field)}"


def _field(name: str) -> str:
    word = spelling(name)
    if word in SPELLINGS:
        return SPELLINGS[word]
    if word in AMBIGUOUS:
        readings = [field for field in AMBIGUOUS[word] if field != SKIP]
        meanings = [{"due": "due date"}.get(field, field) for field in readings]
        meanings += ["something to skip"] * (SKIP in AMBIGUOUS[word])
        either = f"{', '.join(meanings[:-1])} or {meanings[-1]}"
        flags = " or ".join(flag(name, field) for field in AMBIGUOUS[word])
        if word.startswith(("delay", "lag")):
            flags += "; the delay of an arc is written as a+2 among the predecessors"
        raise InputError(
            f"the column {describe(name)} is ambiguous: it may be the {either}; "
            f"rename it, or give {flags}"
        )
    if word and not names.has_shop_name(name) and (field := names.near_miss(name)):
        raise InputError(
            f"unknown column {describe(name)} (did you mean {field!r}?); rename it, or give "
            f"{flag(name, field)} or {flag(name, SKIP)}"
        )
    return SKIP


def _keep_one_id(
    header: Sequence[str], fields: list[str], columns: Mapping[str, str] | None
) -> None:
    """Tables often have both an ID and a Name. The others are skipped, and so reported."""
    order = list(SPELLINGS)
    ranks = {
        index: -1 if names.stated_field(name, columns) else order.index(spelling(name))
        for index, name in enumerate(header)
        if fields[index] == "id"
    }
    for index, rank in ranks.items():
        if rank > min(ranks.values()):
            fields[index] = SKIP
