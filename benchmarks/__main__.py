"""Runs the named benchmarks, or all of them, each in a process and an empty home of its own.

`NAME:SIZE` gives a size to a benchmark that takes one.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

FOLDER = Path(__file__).parent
# A benchmark fills its database, so it must never be given a real one.
REAL_SERVICES = {"DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL"}


def run(argument: str) -> bool:
    name, _colon, size = argument.partition(":")
    print(f"\n== {name}", flush=True)
    environment = {
        key: value
        for key, value in os.environ.items()
        if key == "VISADA_REFERENCE_DIR" or not (key in REAL_SERVICES or key.startswith("VISADA_"))
    }
    script = f"from benchmarks.{name} import main; main({size and int(size)})"
    with tempfile.TemporaryDirectory(prefix="visada-bench-") as home:
        result = subprocess.run(
            [sys.executable, FOLDER.parent / "manage.py", "shell", "--no-imports", "-c", script],
            env=environment | {"VISADA_HOME": home},
            check=False,
        )
    return result.returncode == 0


def check(argument: str, known: list[str]) -> None:
    name, colon, size = argument.partition(":")
    if name not in known:
        sys.exit(f"No benchmark named {name}. Choose from: {', '.join(known)}.")
    if colon and not size.isdecimal():
        sys.exit(f"The size in {argument} must be a whole number.")


if __name__ == "__main__":
    known = sorted(path.stem for path in FOLDER.glob("*.py") if "\ndef main(" in path.read_text())
    arguments = sys.argv[1:] or known
    for argument in arguments:
        check(argument, known)
    failed = [argument for argument in arguments if not run(argument)]
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}.")
