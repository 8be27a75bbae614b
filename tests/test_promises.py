"""What every later release must keep: the public names and flags, and the saved files.

`released/` may gain files and lines. Changing or removing one breaks a promise to users.
"""

import inspect
import json
import re
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from typer.main import get_command

import schedproof
from schedproof.catalog.parts import parts_of
from schedproof.cli import dispatch
from schedproof.model.problems.registry import all_problems, all_problems_and_pairs

RELEASED = Path(__file__).with_name("released")
MODULES = ("", ".jackson", ".plots", ".position", ".reductions", ".testing")


def released_lines(pattern):
    files = sorted(RELEASED.glob(pattern))
    return [line for file in files for line in file.read_text().splitlines()]


SAVED = [json.loads(line) for line in released_lines("format-*.jsonl")]


def bare_signature(function):
    signature = inspect.signature(function)
    bare = [item.replace(annotation=item.empty) for item in signature.parameters.values()]
    return str(signature.replace(parameters=bare, return_annotation=signature.empty))


def public_surface():
    lines = [f"problem {problem.name} {problem.notation}" for problem in all_problems_and_pairs()]
    for module in (import_module(f"schedproof{name}") for name in MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            plain = not callable(value) or (inspect.isclass(value) and issubclass(value, Exception))
            lines.append(path if plain else path + bare_signature(value))
    for name, command in get_command(
        dispatch.application([], lambda command: command)
    ).commands.items():
        lines += [f"schedproof {name} {flag}" for option in command.params for flag in option.opts]
    return sorted(lines)


def extends(line, released):
    """Tell whether a line is the released one, with at most more optional keyword arguments."""
    (name, _, now), (old_name, _, then) = line.partition("("), released.partition("(")
    if line == released or name != old_name or not line.startswith("schedproof."):
        return line == released
    now, then = (re.findall(r"(?:[^,()]|\([^()]*\))+", f" {text[:-1]}") for text in (now, then))
    added = [item for item in now if item not in then and item != " *"]
    keywords = now[now.index(" *") :] if " *" in now else []
    kept = [item for item in now if item in then]
    return kept == then and all("=" in item and item in keywords for item in added)


def test_only_an_optional_keyword_extends_a_signature():
    released = "schedproof.f(a, b=(), *, c=1)"
    assert extends("schedproof.f(a, b=(), *, d=2, c=1)", released)
    for changed in ("a, b=(), *, c=2", "a, b=(), *, c=1, d", "a, d=2, b=(), *, c=1", "a, *, c=1"):
        assert not extends(f"schedproof.f({changed})", released)


def test_the_public_surface_keeps_the_released_one_and_is_pinned():
    surface, released = public_surface(), released_lines("surface*.txt")
    assert [old for old in released if not any(extends(line, old) for line in surface)] == []
    assert [line for line in surface if line not in released] == []


def test_the_manual_lists_every_public_name(root):
    manual = (root / "docs" / "python.md").read_text()
    for module in MODULES:
        for name in import_module(f"schedproof{module}").__all__:
            assert f"`{name}`" in manual


@pytest.mark.parametrize("saved", SAVED, ids=lambda saved: saved["name"])
def test_a_saved_result_opens_whole_and_checks(cli, save, saved):
    subject = save("subject", saved.get("instance") or saved["shop"])
    result = save("result.json", saved["result"])
    assert cli("check", subject, result, "--json").records[0]["valid"]
    assert schedproof.to_json(schedproof.read_results(result)[0]) == saved["result"]
    if "instance" in saved:
        assert schedproof.to_json(schedproof.read(subject)) == saved["instance"]


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_every_kind_of_certificate_has_a_saved_answer(problem):
    saved = [entry["name"].split("/") for entry in SAVED]
    assert problem.name in {name[0] for name in saved}
    for kind in parts_of(problem).checker().certificates:
        assert kind in {name[-1] for name in saved}


def test_a_saved_counterexample_is_still_replayed(cli, tmp_path):
    folder = shutil.copytree(RELEASED / "failures", tmp_path / "failures")
    options = "--python", "schedproof:schrage", "--save", folder, "--examples", 1, "--json"
    (report,) = cli("audit", "rpq", *options).records
    assert (report["verdict"], report["stages"]["saved"]) == ("wrong_answer", 1)
