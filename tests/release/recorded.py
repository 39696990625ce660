"""What was recorded from the release: see docs/releases.md."""

import gzip
import json
from pathlib import Path

FOLDER = Path(__file__).parent / "v1_0"
BACKUP = FOLDER / "backup.zip"
NAMES = json.loads((FOLDER / "names.json").read_bytes())
EXPECTED = json.loads((FOLDER / "expected.json").read_bytes())


def stored_rows():
    with gzip.open(FOLDER / "rows.jsonl.gz") as lines:
        return [json.loads(line) for line in lines]


def losses(then, now, place=""):
    """Each value of the JSON `then` that `now` lacks or has changed. `now` may have more keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        found = []
        for key, value in then.items():
            if key in now:
                found += losses(value, now[key], f"{place}.{key}")
            else:
                found.append(f"{place}.{key} is gone")
        return found
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        found = []
        for index, value in enumerate(then):
            found += losses(value, now[index], f"{place}[{index}]")
        return found
    return [] if then == now else [f"{place} was {then!r} and is {now!r}"]
