"""Saves many rows of one table at once. An import of 50,000 links writes half a million."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from operator import attrgetter, itemgetter
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Model
from django.db.models.base import ModelState

_BATCH_ROWS = 2000
_CHECK_FOREIGN_KEYS = "SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED"

Row = TypeVar("Row", bound=Model)


def new(table: type[Row], **columns: Any) -> Row:
    """`table(**columns)` at a tenth of the cost. Foreign keys are given as `link_id`."""
    row = table.__new__(table)
    row.__dict__ = _defaults(table) | columns
    row._state = ModelState()
    return row


@cache
def _defaults(table: type[Model]) -> dict[str, Any]:
    """Only the constant ones: a time or a token must be given for each row."""
    constant = [
        field
        for field in table._meta.concrete_fields
        if not (field.has_default() and callable(field.default))
    ]
    return {field.attname: field.get_default() for field in constant}


def insert(rows: Sequence[Model]) -> None:
    """`bulk_create` by COPY, several times as fast. For columns of plain values."""
    if not rows:
        return
    meta = rows[0]._meta
    names = [field.attname for field in meta.concrete_fields]
    saved = _as_saved(rows, _next_ids(meta.db_table, len(rows)))
    _copy(meta.db_table, names, map(attrgetter(*names), saved))


def _next_ids(table_name: str, count: int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT ARRAY(SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass))"
            " FROM generate_series(1, %s))",
            [table_name, count],
        )
        return list(cursor.fetchone()[0])


def _as_saved(rows: Sequence[Model], ids: Sequence[int]) -> Iterator[Model]:
    """Each row, with its id and in the state that `save` would leave it in."""
    alias = connection.alias
    for row, key in zip(rows, ids, strict=True):
        columns, state = vars(row), row._state
        columns["id"], state.adding, state.db = key, False, alias
        # A parent may have been saved after it was assigned.
        for name, parent in vars(state).get("fields_cache", {}).items():
            if parent is not None:
                columns[f"{name}_id"] = parent.pk
        yield row


def append(table: type[Model], rows: Iterable[dict[str, Any]]) -> None:
    """Like `insert`, for rows whose ids nobody needs, each given as the columns of `new`.

    The database stores the first while the next are made, so making them must take no query.
    """
    names = [field.attname for field in table._meta.concrete_fields if not field.primary_key]
    defaults, values_of = _defaults(table), itemgetter(*names)
    _copy(table._meta.db_table, names, (values_of(defaults | row) for row in rows))


def _copy(table_name: str, names: list[str], rows: Iterable[Sequence[Any]]) -> None:
    quote = connection.ops.quote_name
    table, columns = quote(table_name), ", ".join(map(quote, names))
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(f"SELECT {columns} FROM {table} LIMIT 0")
        column_types = [column.type_code for column in cursor.description]
        with cursor.copy(f"COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)") as copy:
            copy.set_types(column_types)
            for row in rows:
                copy.write_row(row)


def update(rows: Sequence[Model], columns: list[str]) -> None:
    """For rows loaded whole. An upsert takes linear time, which `bulk_update` does not."""
    if rows:
        type(rows[0])._default_manager.bulk_create(
            rows, _BATCH_ROWS, update_conflicts=True, update_fields=columns, unique_fields=["pk"]
        )


@contextmanager
def checking_foreign_keys() -> Iterator[None]:
    """Has the database check the rows written so far while Python runs the block.

    It would otherwise check them all at the commit, with Python idle. A query in the block waits
    for the check. For use inside a transaction.
    """

    def wait() -> None:
        with connection.wrap_database_errors:
            check.result()

    def execute_after_check(execute: Callable[..., Any], *arguments: Any) -> Any:
        wait()
        return execute(*arguments)

    with ThreadPoolExecutor(1) as thread:
        # Django's connections belong to one thread each, but psycopg's may be shared.
        check = thread.submit(connection.connection.execute, _CHECK_FOREIGN_KEYS)
        with connection.execute_wrapper(execute_after_check):
            yield
        wait()
