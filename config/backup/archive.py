"""Writing a backup's ZIP file, and restoring from one."""

import json
import lzma
import os
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.exceptions import SuspiciousFileOperation
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from accounts.models.jobs import PREPARED_FILES
from config.backup.database import load_dump, write_dump
from config.backup.dump import DamagedDump
from config.environment.home import KEY_FILE
from config.environment.language import gettext as _
from stations.models import FetchedTile, VersionToken

MANIFEST = "visada.json"
DUMP = "database.sql"
UPLOADS = "uploads/"
# What zipfile and json raise, according to which bytes were hit.
SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


class DamagedBackup(Exception):
    pass


def back_up(path: Path) -> None:
    # Written aside and renamed: a failure must not destroy the previous backup of that name.
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, "backup.zip")
        draft.touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(MANIFEST, json.dumps({"demo": settings.VISADA_DEMO}))
            key = settings.VISADA_HOME / KEY_FILE
            if key.exists():
                archive.writestr(KEY_FILE, key.read_bytes())
            # The dump is one snapshot. Copying before it catches files deleted since, and
            # copying after it those added meanwhile.
            _add_uploads(archive)
            with archive.open(DUMP, "w", force_zip64=True) as dump:
                write_dump(dump)
            _add_uploads(archive)
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        draft.replace(path)


def restore(path: Path) -> None:
    """Load a backup and migrate it. If the database cannot be loaded, nothing else is left."""
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            is_of_the_demo = json.loads(archive.read(MANIFEST))["demo"]
            is_whole = DUMP in archive.namelist() and archive.testzip() is None
        except SIGNS_OF_DAMAGE:
            is_whole = False
        if not is_whole:
            raise DamagedBackup
        if is_of_the_demo != settings.VISADA_DEMO:
            if is_of_the_demo:
                raise CommandError(_("This is a backup of the demo: restore it with --demo."))
            raise CommandError(_("This is a backup of real data: restore it without --demo."))
        if _holds_data():
            raise CommandError(_("This installation holds data. Restore into a new one."))
        try:
            with _restoring_key(archive), _restoring_uploads(archive), archive.open(DUMP) as dump:
                load_dump(dump)
        except (DamagedDump, SuspiciousFileOperation, UnicodeDecodeError):
            raise DamagedBackup from None
    call_command("migrate", verbosity=0, skip_checks=True)


@contextmanager
def _restoring_key(archive: zipfile.ZipFile) -> Iterator[None]:
    """Write the secret key aside, and put it in place only if the block succeeds."""
    if KEY_FILE not in archive.namelist():
        yield
        return
    with tempfile.TemporaryDirectory(dir=settings.VISADA_HOME) as folder:
        draft = Path(folder, KEY_FILE)
        draft.touch(mode=0o600)
        draft.write_bytes(archive.read(KEY_FILE))
        yield
        draft.replace(settings.VISADA_HOME / KEY_FILE)


@contextmanager
def _restoring_uploads(archive: zipfile.ZipFile) -> Iterator[None]:
    """Store the uploads, and remove those that were not there before if the block fails."""
    with ExitStack() as undo:
        for member in archive.infolist():
            if member.is_dir() or not member.filename.startswith(UPLOADS):
                continue
            name = member.filename.removeprefix(UPLOADS)
            if default_storage.exists(name):
                default_storage.delete(name)
            else:
                undo.callback(default_storage.delete, name)
            with archive.open(member) as upload:
                default_storage.save(name, File(upload))
        yield
        undo.pop_all()


def _holds_data() -> bool:
    """Whether there is anyone, or any station or equipment: all else hangs on those.

    Fetched terrain can be had again, and even an empty installation has version tokens.
    """
    tables = connection.introspection.table_names()
    for label in ("accounts", "stations"):
        for model in apps.get_app_config(label).get_models():
            counts = model._meta.db_table in tables and model not in (FetchedTile, VersionToken)
            if counts and model._base_manager.exists():
                return True
    return False


def _stored_files(folder: str = "") -> Iterator[str]:
    with suppress(FileNotFoundError):
        folders, files = default_storage.listdir(folder)
        yield from (folder + name for name in files)
        for name in folders:
            yield from _stored_files(f"{folder}{name}/")


def _add_uploads(archive: zipfile.ZipFile) -> None:
    copied = set(archive.namelist())
    for name in _stored_files():
        if UPLOADS + name not in copied and not name.startswith(PREPARED_FILES):
            with (
                suppress(FileNotFoundError),
                default_storage.open(name) as upload,
                archive.open(UPLOADS + name, "w", force_zip64=True) as copy,
            ):
                shutil.copyfileobj(upload, copy)
