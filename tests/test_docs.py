"""The examples in the README and the docs run, their links lead somewhere, and no page is stale.

A `python` block with `>>>` is a doctest, one after "Save this as `FILE`:" is saved there, and any
other is run as a script. In a `console` block each `$` line is run by the shell, and its output
must match, with `...` for anything.
"""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from schedproof.model.problems.registry import all_problems, all_problems_and_pairs, find_problem

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(
    r"(?:^Save this as `([^`]+)`:\n\n)?^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL
)


def examples(page):
    blocks = BLOCK.findall(page.read_text())
    return [block for block in blocks if block[1] in ("python", "console")]


def each_of(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def run_python(block, names, page):
    if ">>>" not in block:
        exec(block, names)
        for name in re.findall(r"^def (test_\w+)", block, re.MULTILINE):
            names[name]()
        return
    test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
    names.update(test.globs)


def run_console(block):
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        run = subprocess.run(command, shell=True, capture_output=True, text=True)
        assert run.returncode in ((0, 1) if expected else (0,)), run.stderr
        assert doctest.OutputChecker().check_output(expected or "...", run.stdout, FLAGS), (
            f"{command}\n{run.stdout}"
        )


@each_of([page for page in PAGES if examples(page)])
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    names = {"__name__": "example"}
    for file, language, block in examples(page):
        if file:
            Path(file).write_text(block)
        elif language == "python":
            run_python(block, names, page)
        else:
            run_console(block)


def links(page):
    """Return the file and the anchor of each link within the repository."""
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
    targets = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose)
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_of(PAGES)
def test_links(page):
    for target, anchor in links(page):
        assert target.exists(), target
        assert not anchor or anchor in anchors(target), f"{target}#{anchor}"


def test_the_pages_that_the_code_names_exist():
    folders = (
        "src",
        "fast",
        "reference",
        "oracles",
        "tests",
        "proofs_tests",
        "benchmarks",
        "scripts",
    )
    files = [file for folder in folders for file in (ROOT / folder).rglob("*.py")]
    for file in [*files, ROOT / "Makefile", *PAGES]:
        for name in re.findall(r"\bdocs/[\w/-]+\.\w+", file.read_text()):
            assert (ROOT / name).exists(), f"{file}: {name}"


def test_the_index_lists_every_page_and_docs_hold_no_script():
    index = DOCS / "index.md"
    assert {target for target, _ in links(index)} == {p.resolve() for p in PAGES[1:] if p != index}
    assert list(DOCS.rglob("*.py")) == []


def test_every_problem_can_be_found_and_every_name_typed():
    text = (DOCS / "reference" / "is-my-problem-here.md").read_text()
    rows = re.findall(r"^\|.*", text.partition("## What is not here")[0], re.MULTILINE)
    names = re.findall(r"`([^`]+)`", "".join(rows).replace("\\|", "|"))
    assert {find_problem(name).name for name in names} == {
        problem.name for problem in (*all_problems(), *all_problems_and_pairs())
    }


@pytest.mark.parametrize("script", ["problems.py", "papers.py"])
def test_a_generated_page_is_current(script):
    names = runpy.run_path(ROOT / "scripts" / script)
    assert names["PAGE"].read_text() == names["page"](), "run `make docs`"
