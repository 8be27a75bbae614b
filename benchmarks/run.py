"""Run the benchmarks, each in its own process, and print one Markdown table.

A benchmark is a function `bench_*` in a file `bench_*.py` here that yields `Row`s. Arguments
select those whose "file.function" contains one of them. `--out FILE` also saves the table.
`--long` adds the functions `long_*`, and `--cap` shortens their time limits.
"""

import argparse
import multiprocessing
import os
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from pathlib import Path

from harness import HERE, Row

HEADER = ["Work", "Result", "Target", "Met", "Ours (s)", "Peer (s)", "Growth n to 10n", "Peak MB"]


def measure(module, function):
    try:
        return list(getattr(import_module(module), function)())
    except FileNotFoundError as error:
        return [Row(f"{module}.{function}", f"skipped: {error}")]


def line(cells):
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def cells(row):
    met = {None: "", True: "yes", False: "**no**"}[row.met]
    figures = (
        "" if value is None else f"{value:.3g}" for value in (row.ours, row.peer, row.growth)
    )
    return [row.work, row.result, row.target, met, *figures, str(row.megabytes or "")]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("selection", nargs="*", default=[""])
    parser.add_argument("--out", type=Path)
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--cap", type=float, help="the most seconds for one shop or project")
    arguments = parser.parse_args()
    if arguments.cap:
        os.environ["BENCHMARK_CAP"] = str(arguments.cap)
    pattern = r"^def ((?:bench|long)_\w+)" if arguments.long else r"^def (bench_\w+)"
    table = [line(HEADER), line(["---"] * len(HEADER))]
    print(*table, sep="\n", flush=True)
    for file in sorted(HERE.glob("bench_*.py")):
        for function in re.findall(pattern, file.read_text(), re.MULTILINE):
            if any(word in f"{file.stem}.{function}" for word in arguments.selection):
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                    for row in process.submit(measure, file.stem, function).result():
                        table.append(line(cells(row)))
                        print(table[-1], flush=True)
    if len(table) == 2:
        sys.exit("no benchmark matches")
    if arguments.out:
        arguments.out.write_text("\n".join(table) + "\n")


if __name__ == "__main__":
    main()
