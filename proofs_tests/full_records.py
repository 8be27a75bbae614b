"""For each problem, an instance in JSON that uses every field, with no two numbers alike."""

from fractions import Fraction

# Each field's values in the three jobs, and its own denominator where it may have fractions.
VALUES = {
    "duration": ((2, 4, 3), 2),
    "release": ((5, 1, 0), 3),
    "tail": ((1, 6, 8), 5),
    "deadline": ((90, 70, 80), 7),
    "due": ((9, 7, 4), 11),
    "weight": ((3, 2, 5), 13),
    "early": ((4, 6, 2), 17),
    "late": ((7, 3, 5), 19),
    "demand": ((2, 0, 1), 1),
    "durations": ((3, 5, 2), 23),
    "operations": ((2, 1, 4), 29),
    "delay": ((1, 3, 0), 31),
    "speeds": ((2, 1, 0), 37),
    "common_due": ((6, 0, 0), 41),
    "upper_bound": ((50, 0, 0), 43),
}
NAMES = ("b", "c", "a")


def full_record(problem, fractions=True):
    fields = problem.fields

    def value(field, k, more=0):
        domain, (values, denominator) = fields[field], VALUES[field]
        if domain.maximum is not None:
            return domain.maximum if k != 1 or field == "delay" else domain.minimum
        return str(values[k] + more + Fraction(fractions and not domain.integer, denominator))

    def route(k):
        if problem.parsed.environment == "fj":
            times = [value("operations", k, step) for step in range(3)]
            return [{"durations": times[:2]}, {"durations": [None, times[2]][:: (-1) ** k]}]
        order = (1, 0) if k == 1 and "prmu" not in problem.parsed.features else (0, 1)
        return [{"machine": m, "duration": value("operations", k, 3 * m)} for m in order]

    compound = {
        "durations": lambda k: [
            value("durations", k),
            None if k == 1 else value("durations", k, 4),
        ],
        "operations": route,
        "demands": lambda k: [k + 1, 4 - 2 * k],
        "cost": lambda k: [[0, k], [3 + k, 2 + 3 * k], [9, 20 + k]],
    }
    own = [name for name in fields if name in compound or name in list(VALUES)[:9]]
    jobs = [
        {"id": name} | {f: compound[f](k) if f in compound else value(f, k) for f in own}
        for k, name in enumerate(NAMES)
    ]
    record = {"problem": problem.name, "jobs": jobs}
    if "delay" in fields:
        arcs = enumerate((("b", "c"), ("a", "b")))
        record["precedences"] = [
            {"before": first, "after": second, "delay": value("delay", k)}
            for k, (first, second) in arcs
        ]
    settings = {
        "machines": lambda: 2,
        "speeds": lambda: [value("speeds", k) for k in (0, 1)],
        "capacities": lambda: [4, 5],
        "common_due": lambda: value("common_due", 0),
        "upper_bound": lambda: value("upper_bound", 0),
    }
    return record | {
        f.removeprefix("common_"): make() for f, make in settings.items() if f in fields
    }
