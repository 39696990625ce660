"""The folder that holds an installation's database, secret key, uploads and caches."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

from config.environment.language import cause_of
from config.environment.language import gettext as _
from config.environment.variables import Variables, Wrong

KEY_FILE = "secret-key"
ADDRESS_FILE = "served-at"
USUAL_ADDRESS = "http://127.0.0.1:8000"


def home_and_key(env: Variables, *, demo: bool) -> tuple[Path, str]:
    """The home, made if need be, and the secret key. Without either, it stops at once."""
    home = env.read("VISADA_HOME", folder, default_home())
    env.stop_if_wrong()
    key = env.text("SECRET_KEY")
    try:
        home = open_home(home, demo=demo)
        key = key or secret_key(home)
    except OSError as error:
        reason = _("%(path)s cannot be used: %(cause)s.") % {"path": home, "cause": cause_of(error)}
        env.refuse("VISADA_HOME", reason)
    else:
        if not key:
            reason = _("It is not set, and %(path)s is empty. Delete that file to get a new key.")
            env.refuse("SECRET_KEY", reason % {"path": home / KEY_FILE})
    env.stop_if_wrong()
    return home, key


def default_home() -> Path:
    return Path("/var/lib/visada") if os.geteuid() == 0 else platformdirs.user_data_path("visada")


def folder(text: str) -> Path:
    """A folder, which need not exist yet."""
    try:
        path = Path(text).expanduser().resolve()
        is_something_else = path.exists() and not path.is_dir()
    except (OSError, RuntimeError):
        raise Wrong(_("%(path)s cannot be reached.") % {"path": text}) from None
    if is_something_else:
        raise Wrong(_("%(path)s is a file, not a folder.") % {"path": path})
    return path


def doubt_if_absent(env: Variables, name: str, path: Path) -> None:
    """A folder that was named and is not there may be a slip, or a disk that is not mounted."""
    if env.text(name).strip() and not path.exists():
        env.doubt(name, _("%(path)s does not exist.") % {"path": path})


def open_home(base: Path, *, demo: bool) -> Path:
    base = base.expanduser().resolve()
    home = base / "demo" if demo else base
    for path in (base, home):
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def secret_key(home: Path) -> str:
    path = home / KEY_FILE
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=home) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            # A link appears whole or not at all, so simultaneous first starts agree on one key.
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text(errors="replace")


def served_address(home: Path) -> str:
    """Where `serve` last listened, so that other commands give links to the same port."""
    try:
        return (home / ADDRESS_FILE).read_text().strip() or USUAL_ADDRESS
    except OSError:
        return USUAL_ADDRESS


def note_served_address(home: Path, address: str) -> None:
    (home / ADDRESS_FILE).write_text(address)
