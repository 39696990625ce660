"""Versions of what a study reads, so that a process may keep what it has read.

A version is the set of tokens that a subject has. A trigger adds a random one for every change,
in the change's own transaction, so none is used twice, and one that is rolled back is never seen
again. The trigger also deletes the tokens before it, but skips those that another transaction is
deleting: writers never wait for each other here.
"""

import uuid
from collections import defaultdict
from collections.abc import Iterable

import pgtrigger
from django.db import models

from stations.models.catalogue import Antenna, Radio
from stations.models.terrain import FetchedTile, TerrainSheet, TerrainTile

Version = frozenset[uuid.UUID]

_CHANGED_ROWS = {
    "INSERT": {"new": "new_rows"},
    "UPDATE": {"old": "old_rows", "new": "new_rows"},
    "DELETE": {"old": "old_rows"},
}
_RENEW = """
    WITH changed (square) AS ({squares}),
    replaced AS (
        DELETE FROM stations_versiontoken WHERE token IN (
            SELECT token FROM stations_versiontoken
            WHERE subject = '{subject}' AND square IN (SELECT square FROM changed)
            FOR UPDATE SKIP LOCKED
        )
    )
    INSERT INTO stations_versiontoken (token, subject, square)
    SELECT gen_random_uuid(), '{subject}', square FROM changed;
    RETURN NULL;
"""


class VersionToken(models.Model):
    class Subject(models.TextChoices):
        REGISTER = "register"
        CATALOGUE = "catalogue"
        TERRAIN = "terrain"

    token = models.UUIDField(primary_key=True)
    subject = models.CharField(max_length=9, choices=Subject)
    square = models.IntegerField()  # the register has a version for each square of the earth

    def __str__(self) -> str:
        return f"{self.subject} {self.square}"


def version_of(subject: VersionToken.Subject) -> Version:
    return frozenset(VersionToken.objects.filter(subject=subject).values_list("token", flat=True))


def register_versions(squares: Iterable[int]) -> dict[int, Version]:
    """The register's version in each of these squares, all at one moment."""
    squares = list(squares)
    tokens = defaultdict(set)
    found = VersionToken.objects.filter(subject=VersionToken.Subject.REGISTER, square__in=squares)
    for square, token in found.values_list("square", "token"):
        tokens[square].add(token)
    return {square: frozenset(tokens[square]) for square in squares}


def renewing(
    subject: VersionToken.Subject,
    squares: str = "SELECT DISTINCT 0 FROM {rows}",
    operations: Iterable[pgtrigger.Operation] = (
        pgtrigger.Insert,
        pgtrigger.Update,
        pgtrigger.Delete,
    ),
) -> list[pgtrigger.Trigger]:
    """The triggers that renew a version. `squares` is SQL that finds them for some `{rows}`."""
    triggers = []
    for operation in operations:
        tables = _CHANGED_ROWS[str(operation)]
        changed = " UNION ".join(squares.format(rows=rows) for rows in tables.values())
        trigger = pgtrigger.Trigger(
            name=f"renew_version_on_{str(operation).lower()}",
            level=pgtrigger.Statement,
            when=pgtrigger.After,
            operation=operation,
            referencing=pgtrigger.Referencing(**tables),
            func=_RENEW.format(subject=subject.value, squares=changed),
        )
        triggers.append(trigger)
    return triggers


for _model in (Antenna, Radio):
    pgtrigger.register(*renewing(VersionToken.Subject.CATALOGUE))(_model)
for _terrain_model in (TerrainTile, TerrainSheet, FetchedTile):
    pgtrigger.register(*renewing(VersionToken.Subject.TERRAIN))(_terrain_model)
