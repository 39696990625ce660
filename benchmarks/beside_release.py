"""Today's code and the first release, measured in turns by the same script."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from itertools import product
from pathlib import Path
from statistics import median
from typing import NamedTuple

from django.conf import settings

from benchmarks.in_either_release import COAST, INLAND, Figures
from hatch_build import compile_translations
from stations.terrain import write_generated_relief

RELEASE = "c8fad96"
SCRIPT = Path(__file__).with_name("in_either_release.py")
ROUNDS = 3
# Each list is run in a home of its own. A machine's speed drifts, so what can be is repeated.
PARTS = [
    ["fill_inland", *["studies"] * ROUNDS, "decisions_and_memory"],
    ["fill_the_coast", *["coast_and_pages"] * ROUNDS],
    ["write_a_table", *["an_import"] * ROUNDS],
]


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
        then, now = measured_in_turns([checked_out(RELEASE, Path(folder)), settings.BASE_DIR])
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


def measured_in_turns(checkouts: list[Path]) -> list[Figures]:
    """For each checkout, the median of each figure."""
    samples: dict[Path, dict[str, list[float]]] = {each: defaultdict(list) for each in checkouts}
    for steps in PARTS:
        with ExitStack() as stack:
            homes = {checkout: stack.enter_context(empty_home()) for checkout in checkouts}
            for step, checkout in product(steps, checkouts):
                for key, value in measured(step, checkout, homes[checkout]).items():
                    samples[checkout][key].append(value)
    return [{key: median(values) for key, values in each.items()} for each in samples.values()]


@contextmanager
def empty_home() -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="visada-bench-") as home:
        relief = "generated-terrain"
        Path(home, relief).symlink_to(settings.VISADA_HOME / relief)
        yield home


def measured(step: str, checkout: Path, home: str) -> Figures:
    """Run one function of the script in a new process, on a checkout's own code."""
    script = f"import json, benchmarks.{SCRIPT.stem} as steps; print(json.dumps(steps.{step}()))"
    output = subprocess.check_output(
        [sys.executable, "manage.py", "shell", "--no-imports", "-c", script],
        cwd=checkout,
        env=os.environ | {"VISADA_HOME": home, "PYTHONPATH": str(checkout)},
    )
    return json.loads(output.splitlines()[-1])
