"""The terminal's language. It needs no Django, so a wrong setting can be explained in it."""

import errno
import gettext as catalogues
import os
from pathlib import Path

# A wheel carries templates, static files and translations inside this package.
PACKAGE_DIR = Path(__file__).resolve().parents[1]
BASE_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent


def terminal_language() -> str:
    """Portuguese under a Portuguese locale, and English under any other."""
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        locale = os.environ.get(variable)
        if locale:
            return "pt-br" if locale.startswith("pt") else "en"
    return "en"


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
