"""Dumping Visada's part of the database with pg_dump, and loading it with psql."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from accounts.models import Job
from config.backup import dump
from config.database.conninfo import conninfo
from config.database.embedded import BINARIES
from config.environment.language import gettext as _
from projects.models import StoredStudy

# Restored empty: a study is made again when it is needed, and a job is for a page that is open.
_PASSING_TABLES = (StoredStudy._meta.db_table, Job._meta.db_table)


def write_dump(file: IO[bytes]) -> None:
    options = ["--no-owner", "--no-privileges", "--encoding=UTF8"]
    # Visada's role may have no right to read the rest. `public` holds dump.SHARED_FUNCTION.
    for schema in {_schema_of_tables(), "public"}:
        options.append(f"--schema={schema}")
        for name, _kind in _relations(schema):
            if not dump.is_ours(name):
                options.append(f"--exclude-table={schema}.{name}")
        for table in _PASSING_TABLES:
            options.append(f"--exclude-table-data={schema}.{table}")
    failure = _("pg_dump failed, so no backup was written.")
    with _client("pg_dump", options, failure, stdout=subprocess.PIPE) as process:
        assert process.stdout
        shutil.copyfileobj(process.stdout, file)


def load_dump(file: IO[bytes]) -> None:
    """Replace Visada's tables with the dump's, in one transaction."""
    target = _schema_of_tables()
    source = _source_schema(dump.installations_in(file), target)
    file.seek(0)
    opening = ["BEGIN;", "SET client_min_messages = warning;"]
    for name, kind in _relations(target):
        if dump.is_ours(name) and kind in ("TABLE", "SEQUENCE"):
            opening.append(f"DROP {kind} IF EXISTS {target}.{name} CASCADE;")
    options = ["--quiet", "--no-psqlrc", "--set=ON_ERROR_STOP=1", f"--output={os.devnull}"]
    failure = _("psql failed, so the database is unchanged.")
    with _client("psql", options, failure, stdin=subprocess.PIPE) as process:
        assert process.stdin
        process.stdin.write("\n".join([*opening, ""]).encode())
        process.stdin.writelines(dump.statements(file, source=source, target=target))
        # Our own COMMIT, for psql's --single-transaction would commit an input cut short.
        process.stdin.write(b"COMMIT;\n")


def _source_schema(installations: list[str], target: str) -> str:
    if len(installations) == 1:
        return installations[0]
    if target in installations:
        return target
    message = _(
        "The backup holds several installations, in the schemas %(schemas)s. "
        "Restore into a schema with the name of the one that you want."
    )
    raise CommandError(message % {"schemas": ", ".join(installations)})


def _schema_of_tables() -> str:
    """The schema in which Django finds Visada's tables, or would create them, quoted as in SQL."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT coalesce("
            " (SELECT relnamespace::regnamespace::text FROM pg_class WHERE oid = to_regclass(%s)),"
            " quote_ident(current_schema()))",
            [dump.USERS_TABLE],
        )
        [schema] = cursor.fetchone()
    if schema is None:
        raise CommandError(_("No schema on the search path of DATABASE_URL exists."))
    return schema


def _relations(schema: str) -> list[tuple[str, str]]:
    """The quoted name and the kind of each table, sequence and view, the tables first."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT quote_ident(relname),"
            " CASE relkind WHEN 'r' THEN 'TABLE' WHEN 'S' THEN 'SEQUENCE' ELSE 'OTHER' END"
            " FROM pg_class WHERE relnamespace = to_regnamespace(%s)"
            " AND relkind IN ('r', 'S', 'p', 'v', 'm', 'f') ORDER BY 2 DESC",
            [schema],
        )
        return cursor.fetchall()


@contextmanager
def _client(
    program: str, options: list[str], failure: str, **pipes: Any
) -> Iterator[subprocess.Popen[bytes]]:
    """Run one of PostgreSQL's programs. If it fails, say so, with its own reason."""
    keywords: dict[str, Any] = conninfo_to_dict(conninfo(connection.settings_dict))
    environment = dict(os.environ)
    if "password" in keywords:  # Anyone on the machine can read a command line.
        environment["PGPASSWORD"] = keywords.pop("password")
    command = [_path_of(program), *options, "--no-password", "--dbname", make_conninfo(**keywords)]
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(command, env=environment, stderr=errors, **pipes)
        with suppress(BrokenPipeError), process:
            yield process
        if process.wait():
            errors.seek(0)
            raise CommandError(f"{failure}\n{errors.read().decode(errors='replace').strip()}")


def _path_of(program: str) -> str:
    """The system's program if it is as new as the server, for the bundled ones speak no TLS."""
    system = shutil.which(program)
    if system and not settings.VISADA_EMBEDDED_DATABASE:
        printed = subprocess.run([system, "--version"], capture_output=True, text=True).stdout
        major_version = re.search(r"\d+", printed)
        server_major_version = connection.pg_version // 10_000  # type: ignore[attr-defined]
        if major_version and int(major_version[0]) >= server_major_version:
            return system
    return str(BINARIES / program)
