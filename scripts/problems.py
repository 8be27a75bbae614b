"""Write problems.md from the catalog."""

from pathlib import Path

from schedproof.catalog.parts import parts_of
from schedproof.model.problems.registry import FAMILIES, all_problems
from schedproof.model.problems.shops import CRITERIA

PAGE = Path(__file__).parents[1] / "docs" / "reference" / "problems.md"
INTRODUCTION = """\
# Problems

`make docs` writes this page from the catalog.

Name a problem by its short name or its three-field notation, in any usual spelling: `prmp`, `r_j`,
`ri`, `/` for `|`, spaces, any order of features and any case. `dj` is a hard deadline, and `Cmax`
is the largest end plus tail. `Lmax`, with a `due` for each job, is accepted wherever tails are. A
special case such as `1||Lmax` or `P2|pmtn|Cmax` resolves to an entry that covers it, a polynomial
one if there is one, and to a shop's environment only if no other entry does.

A number is 0 or more unless its field says otherwise. [formats.md](formats.md) defines the fields.
"""
PAGES = {
    "one_machine": ("One machine", "one-machine.md"),
    "parallel": ("Parallel machines", "parallel-machines.md"),
    "resources": ("Identical machines and cumulative resources", "bounds.md"),
    "delays": ("Precedence delays", "precedence-delays.md"),
    "position": ("Position costs", "position-costs.md"),
    "shops": ("Shops, projects and sum objectives", "shops.md"),
}


def field(name, domain):
    if name == "delay" and domain.maximum == 0:
        return "`precedences`"
    label = {"delay": "`precedences` with `delay`", "common_due": "`due`"}.get(name, f"`{name}`")
    if name == "cost":
        return label
    if domain.maximum is not None:
        values = range(domain.minimum, domain.maximum + 1)
        return f"{label} ({' or '.join(map(str, values))})"
    notes = [
        "any sign" * (domain.minimum is None),
        "positive" * bool(domain.positive or domain.minimum),
        "integer" * domain.integer,
    ]
    return f"{label} ({', '.join(filter(None, notes))})" if any(notes) else label


def entry(problem):
    kinds = parts_of(problem).checker().certificates
    notations = " and ".join(f"`{form}`" for form in (problem.notation, problem.covers) if form)
    return [
        f"### `{problem.name}`",
        "",
        f"{notations}. {problem.summary}.{' NP-hard.' * problem.hard}",
        "",
        f"- Fields: {', '.join(field(*item) for item in problem.fields.items())}",
        f"- Algorithm: {problem.algorithm}",
        f"- Certificates: {', '.join(f'`{kind}`' for kind in kinds)}",
        f"- Oracles: {', '.join(parts_of(problem).oracles())}",
        "",
    ]


def environments(problems):
    """The family `shops` shares all its parts, so it gets one table of each half of a pair."""
    parts, dates = parts_of(problems[0]), ("release", "deadline", "tail")
    lines = ["| Environment | Notation | Is | Fields |", "|---|---|---|---|"]
    for problem in problems:
        own = ", ".join(field(*item) for item in problem.fields.items() if item[0] not in dates)
        notation = problem.notation.replace("|", "\\|")
        lines.append(f"| `{problem.name}` | `{notation}` | {problem.summary} | {own} |")
    lines += [
        "",
        "| Objective | Ending of the name | Minimises the | Fields |",
        "|---|---|---|---|",
    ]
    for suffix, notation, summary, fields in CRITERIA:
        own = ", ".join(field(*item) for item in fields.items())
        lines.append(
            f"| `{notation}` | {f'`{suffix}`' if suffix else 'none'} | {summary} | {own} |"
        )
    return [
        *lines,
        "",
        "Each environment takes each objective, and `release` and `deadline`. All are NP-hard.",
        "",
        f"- Algorithm: {problems[0].algorithm}",
        f"- Certificates: {', '.join(f'`{kind}`' for kind in parts.checker().certificates)}",
        f"- Oracles: {', '.join(parts.oracles())}",
        "",
    ]


def page():
    lines, listed = [INTRODUCTION], []
    for family, (title, details) in PAGES.items():
        lines += [f"## {title}", "", f"Details: [{details}]({details}).", ""]
        listed += FAMILIES[family]
        if family == "shops":
            lines += environments(FAMILIES[family])
        else:
            lines += [line for problem in FAMILIES[family] for line in entry(problem)]
    if tuple(listed) != all_problems():
        raise SystemExit("a family of problems is missing from PAGES")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page())
