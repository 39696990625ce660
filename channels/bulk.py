"""Saves many rows of one table at once. An import of 50,000 links writes half a million."""

from collections.abc import Sequence
from operator import attrgetter

from django.db import connection
from django.db.models import Model

_BATCH_ROWS = 2000


def insert(rows: Sequence[Model]) -> None:
    """Like `bulk_create`, but by COPY, several times as fast. For columns of plain values."""
    if not rows:
        return
    meta, quote = rows[0]._meta, connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in meta.concrete_fields)
    values_of = attrgetter(*(field.attname for field in meta.concrete_fields))
    relations = [field for field in meta.concrete_fields if field.is_relation]
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(
            "SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass))"
            " FROM generate_series(1, %s)",
            [meta.db_table, len(rows)],
        )
        keys = cursor.fetchall()
        with cursor.copy(f"COPY {quote(meta.db_table)} ({columns}) FROM STDIN") as copy:
            for row, (key,) in zip(rows, keys, strict=True):
                row.pk, row._state.adding, row._state.db = key, False, connection.alias
                for field in relations:  # its target may have been saved after it was assigned
                    if target := row._state.fields_cache.get(field.name):
                        vars(row)[field.attname] = target.pk
                copy.write_row(values_of(row))


def update(rows: Sequence[Model], columns: list[str]) -> None:
    """For rows loaded whole. An upsert takes linear time, which `bulk_update` does not."""
    if rows:
        type(rows[0])._default_manager.bulk_create(
            rows, _BATCH_ROWS, update_conflicts=True, update_fields=columns, unique_fields=["pk"]
        )
