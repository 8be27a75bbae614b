"""Write trusted-code.md from the imports."""

import sys
from pathlib import Path
from textwrap import fill

import grimp

PAGE = Path(__file__).parents[1] / "docs" / "explanation" / "trusted-code.md"
INTRODUCTION = """\
# Trusted code

`make docs` writes this page from the imports, those inside functions included. It lists every
module in which a fault could make `check`, `solve`, `bound` or `tighten` vouch for something false.
Beyond these and the libraries named, only Python and its standard library are trusted.
[trust.md](trust.md) says what is proved and tested of them.
"""

# Each part is what its roots import, directly or not, and no earlier part has.
PARTS = [
    (
        "The checker and the model",
        "These decide whether a schedule is feasible, and what a certificate proves.",
        ["checker.**"],
    ),
    (
        "The catalog",
        "It passes each of our results to the checker, and judges a result without a certificate.",
        ["catalog.checking", "catalog.solving", "catalog.bounding"],
    ),
    (
        "Opening a file, and JSON",
        "These choose the layout and the question. An instance built in Python needs no reader.",
        ["formats.questions", "formats.json.bounds", "formats.arguments", "formats.layouts.*"],
    ),
    ("Benchmark files", "Only for such a file.", ["formats.benchmarks.*", "formats.shops"]),
    ("Tables", "Only for a table.", ["formats.tables.instances", "formats.tables.text"]),
    ("Workbooks", "Only for an xlsx file.", ["formats.tables.workbooks"]),
    (
        "The command line",
        "It reads the options, and turns verdicts into words and exit codes.",
        ["cli", *(f"cli.commands.{name}" for name in ("check", "solve", "bound", "tighten"))],
    ),
]
LATER = {
    "Opening a file, and JSON": ("formats.benchmarks.", "formats.tables."),
    "Benchmark files": ("formats.tables.",),
}

# Where the search through the imports stops, and why.
UNTRUSTED = {
    "The checker verifies what they return": (
        *("fast.", "reference.", "oracles."),
        *("catalog.parts", "catalog.families."),
    ),
    "They draw, explain or save a result that is already checked": (
        *("plots.", "cli.chart", "cli.explanation", "cli.watching", "cli.answer_file"),
        *("formats.writing", "formats.tables.schedule_csv", "display.walkthrough.", "rendering"),
    ),
    "It only says that a first run is compiling": ("cli.waiting",),
    "Only `jpps` uses them, to check the pseudo-preemptive schedule that it returns": (
        *("checker.resources.pseudo_schedule", "model.pseudo_schedule"),
    ),
}

EXCEPTION = """\
One verdict rests on more. When `check` rejects a tightening that has no certificate, the schedule
that refutes it comes from `fast.resources.tightening` and is not passed to the checker. Accepting a
tightening always takes a checked certificate.
"""


def short(module: str) -> str:
    return module.removeprefix("schedproof.")


def trusted() -> dict[str, tuple[list[str], list[str]]]:
    """Return each part's modules, and the libraries that they import."""
    graph = grimp.build_graph(
        "schedproof",
        include_external_packages=True,
        exclude_type_checking_imports=True,
        cache_dir=None,
    )
    stops = tuple(prefix for prefixes in UNTRUSTED.values() for prefix in prefixes)
    seen, parts = set[str](), {}
    for title, _, roots in PARTS:
        waiting = [m for root in roots for m in graph.find_matching_modules(f"schedproof.{root}")]
        own = {module for module in waiting if not short(module).startswith(stops)}
        modules, libraries, later = [], set[str](), LATER.get(title, ())
        for module in waiting:
            if not module.startswith("schedproof."):
                libraries |= {module} - {"schedproof", *sys.stdlib_module_names}
            elif module in own or not short(module).startswith(stops + later):
                imports = graph.find_modules_directly_imported_by(module)
                if module not in seen and (imports or not graph.find_children(module)):
                    seen.add(module)
                    modules.append(short(module))
                    waiting += imports
        parts[title] = sorted(modules), sorted(libraries)
    return parts


def page() -> str:
    lines = [INTRODUCTION]
    for (title, summary, _), (modules, libraries) in zip(PARTS, trusted().values(), strict=True):
        folders: dict[str, list[str]] = {}
        for module in modules:
            folder, _, name = module.rpartition(".")
            folders.setdefault(folder or "schedproof", []).append(f"`{name}`")
        lines += [f"## {title}\n", fill(summary, 100), "", "| In | Modules |", "|---|---|"]
        lines += [f"| `{folder}` | {', '.join(names)} |" for folder, names in folders.items()]
        lines += [f"| Libraries | {', '.join(f'`{name}`' for name in libraries)} |"] * bool(
            libraries
        )
        lines.append("")
    lines += ["## Not trusted\n", "| Modules | Why |", "|---|---|"]
    for why, prefixes in UNTRUSTED.items():
        names = (f"`{prefix.rstrip('.')}`" for prefix in prefixes)
        lines.append(f"| {', '.join(names)} | {why} |")
    return "\n".join([*lines, "", EXCEPTION])


if __name__ == "__main__":
    PAGE.write_text(page())
