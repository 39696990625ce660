"""The folder that holds an installation's database, secret key, uploads and caches."""

import os
import secrets
import tempfile
from pathlib import Path

import platformdirs


def default_home() -> Path:
    return Path("/var/lib/visada") if os.geteuid() == 0 else platformdirs.user_data_path("visada")


def open_home(base: Path, *, demo: bool) -> Path:
    base = base.expanduser().resolve()
    home = base / "demo" if demo else base
    for folder in (base, home):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def secret_key(home: Path) -> str:
    path = home / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=home) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            # A link appears whole or not at all, so simultaneous first starts agree on one key.
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()
