"""The layout that docs/architecture.md describes."""

import ast

from schedproof.model.problems.registry import FAMILIES

TOPS = ("src/schedproof", "fast", "reference", "oracles", "tests", "proofs_tests")


def test_every_folder_is_small_and_says_what_it_holds(root):
    folders = {file.parent for top in TOPS for file in (root / top).rglob("*.py")}
    for folder in folders - {root / "proofs_tests" / "mutation"}:
        assert len(list(folder.glob("*.py"))) <= 25, folder
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text())), folder


def test_a_family_has_one_name_in_every_part(root):
    for part in ("fast", "reference", "oracles", "src/schedproof/checker", "proofs_tests/fast"):
        assert set(FAMILIES) <= {path.stem for path in (root / part).iterdir()}, part
