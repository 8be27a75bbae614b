"""A wheel holds every source file under one import name, and runs outside the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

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
