"""Writes the log of the catalogue's changes, and answers what the desk asks of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import Q

from accounts.models import User
from channels.catalogue import effects
from channels.design import LinkDesign, Position
from channels.models import CatalogueChange, ChangedModel, RuleSet, Terminal
from channels.models.catalogue_changes import ModelKind, ModelUse
from channels.study.surroundings import reach_km
from channels.study.surroundings.region import Region
from stations.catalogue.differences import Values, values_of
from stations.models import Antenna, Radio

MOST_SHOWN = 20


@dataclass(frozen=True)
class ChangesInStudy:
    """Changes to the models of a project's study, the latest first."""

    since: list[ChangedModel] = field(default_factory=list)  # since it was submitted
    earlier: list[ChangedModel] = field(default_factory=list)
    unlisted: int = 0

    def __bool__(self) -> bool:
        return bool(self.since or self.earlier)


def entry_for(saved: Antenna | Radio, after: Values, use: ModelUse) -> ChangedModel:
    """The unsaved entry for giving a model these values. No values stand for its deletion."""
    before = values_of(saved)
    differing = {name for name in before if not after or before[name] != after[name]}
    alters_interference = bool(use) and not differing.isdisjoint(effects.STUDIED_FIELDS)
    if alters_interference:
        differing.update(effects.STUDIED_FIELDS)  # the study of its effect needs them all
    return ChangedModel(
        kind=str(saved._meta.model_name),
        model_id=saved.pk,
        name=str(saved),
        before={name: before[name] for name in differing},
        after={name: after[name] for name in differing if after},
        alters_interference=alters_interference,
        **vars(use),
    )


def record(*, entries: Sequence[ChangedModel], by: User, document: str = "") -> CatalogueChange:
    """Log one act, inside its transaction, and have a worker study its effect if it has one."""
    change = CatalogueChange.objects.create(by=by, document=document)
    for entry in entries:
        entry.change = change
    ChangedModel.objects.bulk_create(entries, batch_size=500)
    if any(entry.alters_interference for entry in entries):
        effects.start(change)
    return change


def altered_results_since(moment: datetime) -> bool:
    """Whether the pattern, class or ratio of an antenna in use has changed since then."""
    return ChangedModel.objects.filter(alters_interference=True, change__at__gt=moment).exists()


def changes_bearing_on(
    designs: Iterable[LinkDesign], rule_set: RuleSet, *, since: datetime | None
) -> ChangesInStudy:
    """Changes to the designs' own models, and to the antennas of every claim within reach.

    Neighbours are found by place, and not among the study's cases: a flattering pattern is just
    what takes a neighbour out of those.
    """
    if not ChangedModel.objects.exists():
        return ChangesInStudy()
    antenna_ids, radio_ids = set(), set()
    positions: list[Position] = []
    for design in designs:
        antenna_ids |= {design.a.antenna_id, design.b.antenna_id}
        radio_ids |= {system.equipment.radio_id for system in design.systems}
        positions += design.positions
    involved = Q(kind=ModelKind.ANTENNA, model_id__in=antenna_ids)
    involved |= Q(kind=ModelKind.RADIO, model_id__in=radio_ids)
    if positions:
        region = Region.around(positions, reach_km(rule_set))
        longitudes = Q()
        for west_and_east in region.lon_ranges:
            longitudes |= Q(lon__range=west_and_east)
        around = Terminal.objects.filter(longitudes, lat__range=(region.south, region.north))
        involved |= Q(kind=ModelKind.ANTENNA, model_id__in=around.values("antenna"))

    entries = ChangedModel.objects.filter(involved).select_related("change__by", "change__effect")
    # Were there too many to show, those that can clear a conflict must not be the ones left out.
    shown = entries.order_by("-alters_interference", "-pk")[:MOST_SHOWN]
    changes = ChangesInStudy(unlisted=max(entries.count() - MOST_SHOWN, 0))
    for entry in sorted(shown, key=lambda entry: entry.pk, reverse=True):
        if since and entry.change.at < since:
            changes.earlier.append(entry)
        else:
            changes.since.append(entry)
    return changes
