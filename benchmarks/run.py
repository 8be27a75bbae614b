"""Run the benchmarks, each in its own process, and print one Markdown table.

A benchmark is a function `bench_*` in a file `bench_*.py` here that yields `Row`s. Arguments
select those whose "file.function" contains one of them. `--out FILE` also saves the table.
"""

import argparse
import multiprocessing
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
    arguments = parser.parse_args()
    table = [line(HEADER), line(["---"] * len(HEADER))]
    print(*table, sep="\n", flush=True)
    for file in sorted(HERE.glob("bench_*.py")):
        for function in re.findall(r"^def (bench_\w+)", file.read_text(), re.MULTILINE):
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
