"""The list of trusted code follows the imports."""

import runpy
import tomllib

import pytest


@pytest.fixture(scope="module")
def listing(root):
    return runpy.run_path(root / "scripts" / "trusted_code.py")


def test_the_page_is_current(listing, root):
    assert (root / "docs" / "explanation" / "trusted-code.md").read_text() == listing["page"](), (
        "run `make docs`"
    )


def test_no_reader_is_left_out_and_only_workbooks_need_a_library(listing, root):
    parts = listing["trusted"]()
    listed = {module for modules, _ in parts.values() for module in modules}
    source = root / "src" / "schedproof"
    readers = {
        ".".join(path.relative_to(source).with_suffix("").parts)
        for path in (source / "formats").rglob("[a-z]*.py")
    }
    assert readers - listed == {"formats.writing", "formats.tables.schedule_csv"}
    assert {title for title, (_, libraries) in parts.items() if libraries} == {
        "Workbooks",
        "The command line",
    }


def test_the_model_the_formats_and_the_catalog_are_all_mutated(listing, root):
    groups = tomllib.loads((root / "proofs_tests" / "mutation" / "groups.toml").read_text())
    mutated = {module for group in groups.values() for module in group["modules"]}
    listed = {module for modules, _ in listing["trusted"]().values() for module in modules}
    assert {m for m in listed if m.startswith(("model.", "formats.", "catalog."))} <= mutated
