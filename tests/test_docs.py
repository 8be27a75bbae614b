"""The examples in the README and the docs run, their links lead somewhere, and no page is stale.

A `python` block with `>>>` is a doctest, and one without is run as a script. In a `console` block
each `$` line is run by the shell, and its output must match, with `...` for anything.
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

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pages_with("python")
@pytest.mark.usefixtures("scratch")
def test_python_examples(page):
    names = {"__name__": "example"}
    for block in blocks(page, "python"):
        if ">>>" not in block:
            exec(block, names)
            for name in re.findall(r"^def (test_\w+)", block, re.MULTILINE):
                names[name]()
            continue
        test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
        assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
        names = test.globs


@pages_with("console")
@pytest.mark.usefixtures("scratch")
def test_console_examples(page):
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, _, expected = example.partition("\n")
            run = subprocess.run(command, shell=True, capture_output=True, text=True)
            assert run.returncode in ((0, 1) if expected else (0,)), run.stderr
            assert doctest.OutputChecker().check_output(expected or "...", run.stdout, FLAGS), (
                f"{command}\n{run.stdout}"
            )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\((?!https?:|#)([\w./-]+\.\w+)[^)]*\)", page.read_text()):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    assert [
        page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()
    ] == []


def test_the_page_of_problems_is_current():
    page = runpy.run_path(ROOT / "docs" / "problems.py")["page"]()
    assert (ROOT / "docs" / "problems.md").read_text() == page, "run `make docs`"
