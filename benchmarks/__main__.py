"""Runs the named benchmarks, or all of them, each in a process and an empty home of its own."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

FOLDER = Path(__file__).parent
# A benchmark fills its database, so it must never be given a real one.
REAL_SERVICES = {"DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL"}


def run(name: str) -> bool:
    print(f"\n== {name}", flush=True)
    environment = {
        key: value
        for key, value in os.environ.items()
        if key == "VISADA_REFERENCE_DIR" or not (key in REAL_SERVICES or key.startswith("VISADA_"))
    }
    script = f"from benchmarks.{name} import main; main()"
    with tempfile.TemporaryDirectory(prefix="visada-bench-") as home:
        result = subprocess.run(
            [sys.executable, FOLDER.parent / "manage.py", "shell", "--no-imports", "-c", script],
            env=environment | {"VISADA_HOME": home},
            check=False,
        )
    return result.returncode == 0


if __name__ == "__main__":
    known = sorted(path.stem for path in FOLDER.glob("*.py") if "\ndef main(" in path.read_text())
    names = sys.argv[1:] or known
    if unknown := set(names) - set(known):
        sys.exit(f"No benchmark named {', '.join(unknown)}. Choose from: {', '.join(known)}.")
    if failed := [name for name in names if not run(name)]:
        sys.exit(f"Failed: {', '.join(failed)}.")
