"""An instance of any problem, written in each layout, unit and spelling, reads back equal."""

import csv
import io
import json
from collections import Counter
from fractions import Fraction
from random import Random

import openpyxl
import pytest
from full_records import full_record

from schedproof import Instance, Job, to_json
from schedproof.formats.json.instances import instance_from_json
from schedproof.formats.tables.names import SECONDS, SPELLINGS
from schedproof.model.problems.registry import all_problems_and_pairs
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

TIMES = ("duration", "release", "tail", "deadline", "due")
LABELS = {"second": "sec", "minute": "Minutes", "hour": "h", "day": "DAYS", "week": "wk"}


def drawn(problem, count):
    """The first three use every field that a table can hold."""
    shapes = [Shape(2, 5, 9, 9), Shape(1, 5, 10**20, 10**20)]
    full = instance_from_json(full_record(problem) | {"upper_bound": None})
    others = [draw_instance(SeededDice(str(k)), problem, shapes[k % 2]) for k in range(3, count)]
    return [full] * 3 + others


def table_rows(record):
    """Return a row for each job, or for each machine of each operation."""
    rows = []
    for job in record["jobs"]:
        row = {key: value for key, value in job.items() if key not in ("operations", "demands")}
        arcs = [arc for arc in record.get("precedences", []) if arc["after"] == job["id"]]
        if arcs:
            row["predecessors"] = "; ".join(f"{a['before']}+{a.get('delay', 0)}" for a in arcs)
        for number in range(len(record.get("capacities", ()))):
            row[f"R{number + 1}"] = job["demands"][number] if "demands" in job else 0
        if "cost" in row:
            row["cost"] = json.dumps(row["cost"])
        if len(row.get("durations", "")) == 1:
            row["durations"] = json.dumps(row["durations"])
        elif "durations" in row:
            row |= {f"M{k}": time for k, time in enumerate(row.pop("durations"), 1)}
        for step, operation in enumerate(job.get("operations", ()), 1):
            times = operation.get("durations") or {operation["machine"]: operation["duration"]}
            for machine, time in times.items() if isinstance(times, dict) else enumerate(times):
                if time is not None:
                    rows.append(row | {"step": step, "machine": machine, "duration": time})
        rows += [] if "operations" in job else [row]
    return rows


def respelled(rows, random, unit, comma):
    """Return the header and the cells, with any spelling and unit for each column."""
    keys, header, columns = sorted({key for row in rows for key in row}), [], []
    random.shuffle(keys)
    for key in keys:
        words = [word for word, field in SPELLINGS.items() if field == key and word != "operation"]
        name = random.choice(["id", "Job", "job_name"] if key == "id" else words or [key])
        cells = [row.get(key) for row in rows]
        if unit and (key in TIMES or key[0] == "M"):
            own = random.choice(list(LABELS))
            name, factor = f"{name} ({LABELS[own]})", Fraction(SECONDS[unit], SECONDS[own])
            cells = [c if c in (None, "-inf") else Fraction(c) * factor for c in cells]
        if key != "id":
            cells = [written(cell, comma) for cell in cells]
        header.append(random.choice([name, name.upper(), name.title()]))
        columns.append(cells)
    return [header, *map(list, zip(*columns, strict=True))]


def written(cell, comma):
    if isinstance(cell, Fraction) and cell > 0 and cell.denominator in (2, 5, 10):
        return "{}{}{}".format(int(cell), "," if comma else ".", int(cell * 10) % 10)
    return "" if cell is None else str(cell)


def as_file(cells, kind):
    if kind != "xlsx":
        file = io.StringIO()
        csv.writer(file, delimiter=kind).writerows(cells)
        return file.getvalue()
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in cells:
        book.active.append([int(c) if c.isdecimal() and c == str(int(c[:9])) else c for c in row])
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("problem", all_problems_and_pairs(), ids=lambda problem: problem.name)
def test_tables_and_json(problem, load):
    random, seen = Random(problem.name), Counter()
    for number, instance in enumerate(drawn(problem, 6)):
        record = to_json(instance)
        assert load(json.dumps(record)) == instance
        rows = table_rows(record)
        if rows[0].get("machine") is not None and min(row["machine"] for row in rows) > 0:
            continue  # a table cannot say that machine 0 is idle
        if number == 1:
            rows.insert(1, {"id": "Subtotal"})
        unit = random.choice(list(LABELS)) if number % 3 else None
        kind = "xlsx" if number == 2 else random.choice(",;\t")
        cells = respelled(rows, random, unit, comma=kind == ";")
        options = {name: record.get(name) for name in ("machines", "speeds", "due")}
        options |= {"unit": unit, "capacities": record.get("capacities") or None}
        assert load(as_file(cells, kind), problem.name, **options) == instance, cells
        seen[bool(unit)] += 1
    assert seen[True]


def lines(*rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def flat(rows):
    return [item for row in rows for item in row]


@pytest.mark.parametrize("seed", range(12))
def test_the_layouts_of_shops(seed, load):
    random = Random(seed)
    n, m = (random.randint(1, 5), random.randint(2, 5)) if seed else (12, 11)
    times = [[random.randint(13, 99) for _ in range(m)] for _ in range(n)]
    order = [random.sample(range(m), m) for _ in range(n)]
    shown = [[machine + seed % 2 for machine in row] for row in order]

    def shop(problem, order):
        routes = (zip(*pair, strict=True) for pair in zip(order, times, strict=True))
        return Instance(problem, [Job(k, operations=list(r)) for k, r in enumerate(routes, 1)])

    pairs = [flat(zip(*pair, strict=True)) for pair in zip(shown, times, strict=True)]
    steps = [flat((1, *pair) for pair in zip(row[::2], row[1::2], strict=True)) for row in pairs]
    listed = [
        {"job": j, "operation": k, "machine": shown[j][k], "duration": times[j][k]}
        for j, k in random.sample(flat([(j, k) for k in range(m)] for j in range(n)), n * m)
    ]
    for content in (
        lines((n, m), *pairs),
        lines((n, m), ["Times"], *times, ["Machines"], *shown),
        lines((n, m, 1, 2, 3, 4), *times, *shown),
        f"n_jobs = {n}; n_machines = {m}; job_task_machine = array2d(jobs, tasks, {flat(shown)});"
        f"job_task_duration = array2d(1..{n}, 1..{m}, {flat(times)})",
        json.dumps({"jobs": n, "machines": m, "data": listed}),
    ):
        assert load(content) == shop("job-shop", order)
    flexible = load(lines((n, m, 1), *([m, *row] for row in steps)))
    assert flexible == load(lines((n, m), *pairs), "flexible-job-shop")
    in_turn = [range(m)] * n
    assert load(lines((n, m), *times), "open-shop") == shop("open-shop", in_turn)
    by_machine = lines((n, m), *zip(*times, strict=True))
    assert load(by_machine, "F|prmu|Cmax") == shop("F|prmu|Cmax", in_turn)


@pytest.mark.parametrize("seed", range(12))
def test_the_layouts_of_projects(seed, load):
    random = Random(seed)
    n, k = random.randint(2, 6), random.randint(1, 3)
    rows = [[random.randint(0, 9) for _ in range(1 + k)] for _ in range(n)]
    after = [sorted(random.sample(range(j + 1, n + 1), min(2, n - j))) for j in range(1, n + 1)]
    limits = [random.randint(1, 9) for _ in range(k)]
    expected = Instance(
        "project",
        [Job(j, row[0], demands=row[1:]) for j, row in enumerate(rows, 1)],
        [(j, other) for j, others in enumerate(after, 1) for other in others],
        capacities=limits,
    )
    numbered = list(zip(range(1, n + 1), rows, after, strict=True))
    psplib = (
        "PROJECT INFORMATION:\n-\n1 1 0 5 0 5\n*\nPRECEDENCE RELATIONS:\n-\n"
        + lines(*([j, 1, len(others), *others] for j, _, others in numbered))
        + "*\nREQUESTS/DURATIONS:\n-\n-\n"
        + lines(*([j, 1, *row] for j, row, _ in numbered))
        + "*\nRESOURCEAVAILABILITIES:\n"
        + lines([f"R {r}" for r in range(1, k + 1)], limits, "*")
    )
    demands = " | ".join(str(list(column))[1:-1] for column in list(zip(*rows, strict=True))[1:])
    sets = ", ".join(f"{{{str(others)[1:-1]}}}" for others in after)
    for content in (
        psplib,
        lines((n, k), limits, *([*row, len(others), *others] for _, row, others in numbered)),
        f"n_res = {k}; rc = {limits}; n_tasks = {n}; d = {[row[0] for row in rows]};"
        f"rr = [| {demands} |]; suc = [{sets}];",
    ):
        assert load(content) == expected
