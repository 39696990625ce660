"""Today's code and the first release, measured one after the other by the same script."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from django.conf import settings

from benchmarks.in_either_release import COAST, INLAND
from hatch_build import compile_translations
from stations.terrain import write_generated_relief

RELEASE = "c8fad96"
SCRIPT = Path(__file__).with_name("in_either_release.py")


class Row(NamedTuple):
    title: str
    target: str = ""
    unit: str = "s"


ROWS = {
    "study": Row("A full study at a new place", "2× as fast"),
    "study_coast": Row("The same, near the coast", "2× as fast"),
    "study_unread": Row("Inland, where the process has read nothing"),
    "route": Row("Proposing a route of 30 hops", "2× as fast"),
    "review_1": Row("The review page, opened again: 1 hop", "0.1 s"),
    "review_100": Row("The same: 100 hops", "1 s"),
    "submission_lock": Row("The band's lock, for a submission of 100 hops", "1 s"),
    "approval_lock": Row("The same, for its approval", "1 s"),
    "import": Row("Importing 50,000 links", "2× as fast"),
    "memory": Row("The process's own memory", "300 MB", "MB"),
}


def main() -> None:
    write_generated_relief([(*INLAND, 750), (*COAST, 750)], radius_km=500)
    with tempfile.TemporaryDirectory(prefix="visada-release-") as folder:
        then = measured_in(checked_out(RELEASE, Path(folder)))
    now = measured_in(settings.BASE_DIR)
    print(f"{'':48}{RELEASE:>10}{'Today':>10}{'Ratio':>8}  Target")
    pages = {key: Row(key, "no slower") for key in now if key.startswith("/")}
    for key, row in (ROWS | pages).items():
        figures = "".join(f"{f'{each[key]:.3g} {row.unit}':>10}" for each in (then, now))
        print(f"{row.title:48}{figures}{then[key] / now[key]:7.1f}×  {row.target}")


def checked_out(commit: str, folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", commit], cwd=settings.BASE_DIR)
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    compile_translations(folder, into=folder)
    shutil.copy(SCRIPT, folder / "benchmarks")
    return folder


def measured_in(checkout: Path) -> dict[str, float]:
    """Run the script on a checkout's own code, each part in an empty home of its own."""
    figures: dict[str, float] = {}
    for part in ("studies_and_decisions", "coast_and_pages", "an_import"):
        script = f"from benchmarks.{SCRIPT.stem} import {part}; {part}()"
        with tempfile.TemporaryDirectory(prefix="visada-bench-") as home:
            relief = "generated-terrain"
            Path(home, relief).symlink_to(settings.VISADA_HOME / relief)
            output = subprocess.check_output(
                [sys.executable, "manage.py", "shell", "--no-imports", "-c", script],
                cwd=checkout,
                env=os.environ | {"VISADA_HOME": home, "PYTHONPATH": str(checkout)},
            )
        figures |= json.loads(output.splitlines()[-1])
    return figures
