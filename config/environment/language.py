"""The terminal's language. It needs no Django, so a wrong setting can be explained in it."""

import errno
import gettext as catalogues
import os
from pathlib import Path

# A wheel carries templates, static files and translations inside this package.
PACKAGE_DIR = Path(__file__).resolve().parents[1]
BASE_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent


# What these write is data, which must not depend on who runs them.
_ALWAYS_IN_PORTUGUESE = {"design", "export_register", "study"}
# Scripts read these, often under cron, whose locale names no language.
_IN_PORTUGUESE_BY_DEFAULT = {
    "audit_register",
    "fetch_terrain",
    "import_earth_stations",
    "import_register",
    "prepare_terrain",
}


def settle_language(command: str) -> None:
    """Choose the language of this process, where the locale does not decide it."""
    unstated = _locale().partition(".")[0] in ("", "C", "POSIX")
    if command in _ALWAYS_IN_PORTUGUESE or (unstated and command in _IN_PORTUGUESE_BY_DEFAULT):
        os.environ["LANGUAGE"] = "pt_BR"


def terminal_language() -> str:
    """Portuguese under a Portuguese locale, and English under any other."""
    return "pt-br" if _locale().startswith("pt") else "en"


def _locale() -> str:
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if os.environ.get(variable):
            return os.environ[variable]
    return ""


def gettext(message: str) -> str:
    if terminal_language() == "en":
        return message
    catalogue = catalogues.translation("django", BASE_DIR / "locale", ["pt_BR"], fallback=True)
    return catalogue.gettext(message)


_ = gettext


def cause_of(error: OSError) -> str:
    """Why a file could not be read or written, in the terminal's language."""
    causes = {
        errno.ENOSPC: _("the disk is full"),
        errno.EDQUOT: _("the disk quota is used up"),
        errno.EFBIG: _("the file is larger than this system allows"),
        errno.EROFS: _("the disk is read-only"),
        errno.EACCES: _("permission denied"),
        errno.EPERM: _("permission denied"),
        errno.ENOENT: _("there is no such file or folder"),
        errno.EISDIR: _("it is a folder, not a file"),
        errno.ENOTDIR: _("a file stands where a folder is needed"),
        errno.EEXIST: _("a file stands where a folder is needed"),
        errno.EADDRINUSE: _("another program is using it"),
    }
    return causes.get(error.errno or 0) or error.strerror or str(error)
