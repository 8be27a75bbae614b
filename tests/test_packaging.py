"""A wheel holds every source file under one import name, and runs outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions

FOLDERS = {"src/schedproof": "", "fast": "fast/", "reference": "reference/", "oracles": "oracles/"}


def test_the_wheel(root, tmp_path):
    project, site = tmp_path / "project", tmp_path / "site"
    for folder in FOLDERS:
        shutil.copytree(root / folder, project / folder)
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(root / file, project)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", project]
    subprocess.run(build, check=True, capture_output=True, cwd=tmp_path)
    with zipfile.ZipFile(next((project / "dist").iterdir())) as wheel:
        wheel.extractall(site)
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert packed == {"schedproof/py.typed"} | {
        f"schedproof/{prefix}{file.relative_to(root / folder).as_posix()}"
        for folder, prefix in FOLDERS.items()
        for file in (root / folder).rglob("*.py")
    }
    program = "import schedproof.cli as cli; print(cli.__file__); cli.main()"
    output = subprocess.check_output(
        [sys.executable, "-c", program, "solve", root / "examples" / "workshop.rpq"],
        env=os.environ | {"PYTHONPATH": str(site)},
        cwd=tmp_path,
        text=True,
    )
    assert output.startswith(str(site))
    assert "Optimal: makespan 60" in output


def test_each_dependency_is_imported_and_each_import_is_declared(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    declared = {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]}
    source = "".join(f.read_text() for folder in FOLDERS for f in (root / folder).rglob("*.py"))
    modules = set(re.findall(r"(?m)^ *(?:from|import) (\w+)(?:\S* import |\S*$|\S* as )", source))
    homes = packages_distributions()
    libraries = modules - sys.stdlib_module_names - {"schedproof", "_typeshed"}
    imported = {homes[module][0].lower().replace("_", "-") for module in libraries}
    # Numba brings the one, and the extra `cluster` the other.
    assert imported - {"llvmlite", "distributed"} == declared
