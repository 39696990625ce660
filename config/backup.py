"""The database, the uploads and the generated secret key as one ZIP file."""

import json
import os
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from django.apps import apps
from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from config.broker import conninfo
from config.postgres import BINARIES
from stations.models import FetchedTile

MANIFEST = "visada.json"
DUMP = "database.sql"
KEY = "secret-key"
UPLOADS = "uploads/"


def back_up(path: Path) -> None:
    # Written aside and renamed: a failure must not destroy the previous backup of that name.
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        draft.touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(MANIFEST, json.dumps({"demo": settings.VISADA_DEMO}))
            if (key := settings.VISADA_HOME / KEY).exists():
                archive.write(key, KEY)
            # The dump is one snapshot. Copying before it catches files deleted since, and
            # copying after it those added meanwhile.
            _add_uploads(archive)
            with archive.open(DUMP, "w", force_zip64=True) as dump:
                _dump_database(dump)
            _add_uploads(archive)
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        draft.replace(path)


def restore(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        if not {MANIFEST, DUMP} <= set(archive.namelist()) or archive.testzip():
            raise zipfile.BadZipFile
        if json.loads(archive.read(MANIFEST))["demo"] != settings.VISADA_DEMO:
            raise CommandError("A backup of the demo is restored with --demo, and no other is.")
        if _holds_data():
            raise CommandError("This installation holds data. Restore into a new one.")
        # The database comes last and all at once, so a restore that fails can be repeated.
        for name in archive.namelist():
            if name.startswith(UPLOADS):
                with archive.open(name) as upload:
                    default_storage.delete(name.removeprefix(UPLOADS))
                    default_storage.save(name.removeprefix(UPLOADS), File(upload))
        if KEY in archive.namelist():
            (settings.VISADA_HOME / KEY).touch(mode=0o600)
            (settings.VISADA_HOME / KEY).write_bytes(archive.read(KEY))
        with archive.open(DUMP) as dump:
            _load_database(dump)
    call_command("migrate", verbosity=0, skip_checks=True)


def _holds_data() -> bool:
    """Whether there is anyone, or any station or equipment: all else hangs on those.

    Fetched terrain does not count, since it can be had again.
    """
    tables = connection.introspection.table_names()
    return any(
        model._base_manager.exists()
        for label in ("accounts", "stations")
        for model in apps.get_app_config(label).get_models()
        if model._meta.db_table in tables and model is not FetchedTile
    )


def _stored_files(folder: str = "") -> Iterator[str]:
    with suppress(FileNotFoundError):
        folders, files = default_storage.listdir(folder)
        yield from (folder + name for name in files)
        for name in folders:
            yield from _stored_files(f"{folder}{name}/")


def _add_uploads(archive: zipfile.ZipFile) -> None:
    copied = set(archive.namelist())
    for name in _stored_files():
        if UPLOADS + name not in copied:
            with (
                suppress(FileNotFoundError),
                default_storage.open(name) as upload,
                archive.open(UPLOADS + name, "w", force_zip64=True) as copy,
            ):
                shutil.copyfileobj(upload, copy)


def _dump_database(dump: IO[bytes]) -> None:
    options = ["--clean", "--if-exists", "--no-owner", "--no-privileges", "--encoding=UTF8"]
    options += ["--exclude-schema=pgmq", "--exclude-table=cache"]
    with _client("pg_dump", *options, stdout=subprocess.PIPE) as process:
        assert process.stdout
        shutil.copyfileobj(process.stdout, dump)
    if process.returncode:
        raise CommandError("pg_dump failed, so no backup was written.")


def _load_database(dump: IO[bytes]) -> None:
    empty_tables = connection.introspection.django_table_names(only_existing=True)
    options = ["--quiet", "--no-psqlrc", "--set=ON_ERROR_STOP=1", f"--output={os.devnull}"]
    with suppress(BrokenPipeError), _client("psql", *options, stdin=subprocess.PIPE) as process:
        assert process.stdin
        # Our own COMMIT, for psql's --single-transaction would commit an input cut short.
        process.stdin.write(b"BEGIN; SET client_min_messages = warning;\n")
        for table in empty_tables:
            process.stdin.write(f'DROP TABLE "{table}" CASCADE;\n'.encode())
        # Servers before version 17 do not know this setting.
        process.stdin.writelines(line for line in dump if line != b"SET transaction_timeout = 0;\n")
        process.stdin.write(b"COMMIT;\n")
    if process.wait():
        raise CommandError("psql failed, so the database is unchanged.")


def _client(program: str, *options: str, **pipes: Any) -> subprocess.Popen[bytes]:
    # The bundled clients speak no TLS, so an external server gets the system's where there are any.
    system = None if settings.VISADA_EMBEDDED_DATABASE else shutil.which(program)
    database = connection.settings_dict
    return subprocess.Popen(
        [system or BINARIES / program, *options, "--dbname", conninfo(database | {"PASSWORD": ""})],
        env=os.environ | ({"PGPASSWORD": database["PASSWORD"]} if database["PASSWORD"] else {}),
        **pipes,
    )
