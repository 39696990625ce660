"""The staff's only way to write the catalogue, from a form or from a table.

A model decides who interferes with whom, so a change takes the band's lock, as a decision does.
Every change is logged, and one to a model in use is the authority's alone.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import require_authority, require_reviewer
from accounts.errors import Refused
from accounts.models import User
from channels.catalogue import history
from channels.models import CatalogueChange
from channels.models.catalogue_changes import ModelUse
from channels.register.lock import lock_band
from projects.catalogue.use import known_to_reviewers, uses_of
from stations.catalogue.differences import values_of
from stations.catalogue.tables import Catalogue
from stations.models import Antenna, Radio

_BATCH = 500


class ModelsInUseError(PermissionDenied):
    def __init__(self, uses: dict[int, ModelUse]) -> None:
        self.uses = uses
        super().__init__(_("Only the authority can change a model that is in use."))


@dataclass(frozen=True)
class SavedModels:
    added: int
    updated: int
    change: CatalogueChange | None  # none if no listed model changed


def save_model(*, item: Antenna | Radio, by: User) -> CatalogueChange | None:
    """Add or change one model. Returns what was logged, if a listed model changed."""
    return save_models(catalogue=type(item), items=[item], by=by).change


@transaction.atomic
def save_models(
    *, catalogue: Catalogue, items: Sequence[Antenna | Radio], by: User, document: str = ""
) -> SavedModels:
    """Add the new models and write those that differ from the catalogue's, all or none."""
    require_reviewer(by)
    lock_band()
    new = [item for item in items if not item.pk]
    listed = [item for item in items if item.pk]
    saved = catalogue.objects.in_bulk([item.pk for item in listed])
    if len(saved) < len(listed):
        raise Refused(_("This model has just been deleted."))
    changed = [item for item in listed if values_of(item) != values_of(saved[item.pk])]
    uses = uses_of(catalogue, [item.pk for item in changed]) if changed else {}
    if uses and not by.is_authority:
        raise ModelsInUseError(uses)

    written: list[Any] = [*changed, *new]
    # One statement for a batch: `bulk_update` takes far longer to build its CASE for each field.
    catalogue.objects.bulk_create(
        written,
        batch_size=_BATCH,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=list(values_of(catalogue())),
    )
    entries = []
    for item in changed:
        use = uses.get(item.pk, ModelUse())
        entries.append(history.entry_for(saved[item.pk], values_of(item), use))
    change = history.record(entries=entries, by=by, document=document) if entries else None
    return SavedModels(len(new), len(changed), change)


@transaction.atomic
def delete_models(*, catalogue: Catalogue, ids: Collection[int], by: User) -> None:
    """Nobody deletes a model in use: its links would be studied without it."""
    require_authority(by)
    lock_band()
    if uses_of(catalogue, ids):
        raise Refused(_("A model that is in use cannot be deleted."))
    # Reviewers read the log, so it leaves out a proposal that was never filed.
    logged = known_to_reviewers(catalogue).filter(pk__in=ids)
    entries = [history.entry_for(item, {}, ModelUse()) for item in logged]
    catalogue.objects.filter(pk__in=ids).delete()
    if entries:
        history.record(entries=entries, by=by)
