"""Picks Visada's own objects out of what pg_dump wrote, and moves them to another schema.

A dump may hold whatever else its database did: an administrator's extensions, views and tables.
Those may need rights or software that the new server lacks.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import takewhile

from django.apps import apps

END_OF_ROWS = b"\\.\n"
# django-pgtrigger keeps this one function in `public`, wherever the tables are.
SHARED_FUNCTION = "_pgtrigger_should_ignore"
USERS_TABLE = "accounts_user"

_HEADING = re.compile(rb"-- (?:Data for )?Name: .*; Type: ([A-Z ]+); Schema: ")
_QUALIFIED_NAME = re.compile(r'(?<![\w"])("(?:[^"\n]|"")+"|[^\W\d][\w$]*)\.("?[^\W\d]\w*)')
_LITERAL = re.compile(r"'[^']*'")
_NOT_SCHEMAS = {"pg_catalog", "old", "new"}
# Each of these is Visada's if the first object that it names is.
_NAMED_FIRST = {
    "DEFAULT",
    "FUNCTION",
    "SEQUENCE",
    "SEQUENCE OWNED BY",
    "SEQUENCE SET",
    "TABLE",
    "TABLE DATA",
}
# An administrator may add these to Visada's tables, so all that they name must be Visada's.
_ATTACHED = {"CHECK CONSTRAINT", "CONSTRAINT", "FK CONSTRAINT", "INDEX", "TRIGGER"}
# Settings that an older server does not know, or that name the old server's storage.
_LOCAL_SETTINGS = (b"SET transaction_timeout", b"SET default_table")


class DamagedDump(Exception):
    pass


@dataclass(frozen=True)
class DumpedObject:
    """One object of a dump. Its rows can be read only until the next entry is."""

    kind: str  # as pg_dump names it; empty for the opening lines
    sql: str
    rows: Iterable[bytes] = ()


def is_ours(name: str) -> bool:
    """Whether a table, sequence or function of this name is Visada's."""
    prefixes = ["django_", "pgtrigger_", SHARED_FUNCTION]
    for app in apps.get_app_configs():
        if app.models_module:
            prefixes.append(f"{app.label}_")
    return name.startswith(tuple(prefixes))


def installations_in(dump: Iterable[bytes]) -> list[str]:
    """The schemas that hold Visada's tables, quoted as in SQL. Empty ones count only if all are."""
    schemas, with_users = [], []
    last_sql = ""
    for entry in _entries(dump):
        last_sql = entry.sql
        named = _QUALIFIED_NAME.search(entry.sql)
        if entry.kind == "TABLE DATA" and named and named[2] == USERS_TABLE:
            schemas.append(named[1])
            if any(entry.rows):
                with_users.append(named[1])
    if not schemas or "PostgreSQL database dump complete" not in last_sql:
        raise DamagedDump
    return with_users or schemas[:1]


def statements(dump: Iterable[bytes], *, source: str, target: str) -> Iterator[bytes]:
    """The SQL that creates in `target` what Visada had in `source`."""

    def move(named: re.Match[str]) -> str:
        if named[1] == source and named[2] != SHARED_FUNCTION:
            return f"{target}.{named[2]}"
        return named[0]

    for entry in _entries(dump):
        if not entry.kind:
            yield _session_settings(entry.sql).encode()
        elif _is_wanted(entry, source):
            sql = entry.sql.replace("CREATE FUNCTION", "CREATE OR REPLACE FUNCTION", 1)
            yield _QUALIFIED_NAME.sub(move, sql).encode()
            if entry.kind == "TABLE DATA":
                yield from entry.rows
                yield END_OF_ROWS


def _entries(dump: Iterable[bytes]) -> Iterator[DumpedObject]:
    lines = iter(dump)
    kind, sql = "", b""
    for line in lines:
        heading = _HEADING.match(line)
        if heading:
            yield DumpedObject(kind, sql.decode())
            kind, sql = heading[1].decode(), b""
        elif kind == "TABLE DATA" and line.startswith(b"COPY "):
            rows = takewhile(END_OF_ROWS.__ne__, lines)
            yield DumpedObject(kind, line.decode(), rows)
            deque(rows, maxlen=0)  # Pass over the rows that were not read.
            kind, sql = "END OF DATA", b""
        elif not line.startswith(_LOCAL_SETTINGS):
            sql += line
    yield DumpedObject(kind, sql.decode())


def _session_settings(opening: str) -> str:
    """The opening lines without their DROPs."""
    wanted = ("SET ", "SELECT pg_catalog.set_config", "\\restrict")
    return "".join(line for line in opening.splitlines(keepends=True) if line.startswith(wanted))


def _is_wanted(entry: DumpedObject, source: str) -> bool:
    if entry.kind in _ATTACHED:
        names = _names_in(_LITERAL.sub("", entry.sql))
    elif entry.kind in _NAMED_FIRST or "COMMENT ON TRIGGER pgtrigger_" in entry.sql:
        names = _names_in(entry.sql)[:1]
    else:
        return False
    for schema, name in names:
        if name != SHARED_FUNCTION and not (schema == source and is_ours(name)):
            return False
    return bool(names)


def _names_in(sql: str) -> list[tuple[str, str]]:
    return [named for named in _QUALIFIED_NAME.findall(sql) if named[0] not in _NOT_SCHEMAS]
