"""Tells whether a study would still come out as it did."""

import hashlib
from collections.abc import Iterable

from django.db.models import Model
from django.utils import timezone

from channels.design import LinkDesign
from channels.models import RuleSet
from channels.study.surroundings import reach_km
from channels.study.surroundings.region import Region
from channels.study.surroundings.snapshot import Snapshot
from channels.study.surroundings.squares import squares_of
from stations.models import VersionToken
from stations.models.versions import register_versions, version_of


def version_near(designs: Iterable[LinkDesign], rule_set: RuleSet) -> str:
    """A digest of all that studies of these designs read, but for their context.

    That is the register within twice the reach (a neighbour's total counts its own neighbours),
    the catalogue, the terrain, the rule set's figures and the day. Take it before the studies: if
    it is the same later, they would give the same results then.
    """
    positions = []
    for design in designs:
        positions += design.positions
    tokens = version_of(VersionToken.Subject.CATALOGUE) | version_of(VersionToken.Subject.TERRAIN)
    if positions:
        squares = squares_of(Region.twice_around(positions, reach_km(rule_set)))
        tokens = tokens.union(*register_versions(squares).values())
    snapshot = Snapshot()
    parts = (
        sorted(tokens),
        snapshot.terrain.version,  # which also covers the files of the terrain folder
        snapshot.has_earth_stations,
        columns_of(rule_set),
        timezone.localdate(),
    )
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def columns_of(row: Model) -> list[object]:
    return [getattr(row, field.attname) for field in row._meta.concrete_fields]
