"""Which models the licences, the reservations and the filed projects name."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from django.db.models import BigIntegerField, Count, Exists, Func, OuterRef, Q, QuerySet, Value

from channels.models import Assignment, Reservation
from channels.models.catalogue_changes import ModelUse
from projects.models import Project, Revision
from projects.workflow.states import IN_QUEUE, State
from stations.catalogue.tables import Catalogue
from stations.models import Antenna, LinkEnd, Radio
from stations.models.catalogue import CatalogueQuerySet

# Where a model's id stands in a `LinkDesign` that is stored as JSON.
_PATH_IN_DESIGN = {Antenna: "*.antenna_id", Radio: "systems[*].equipment.radio_id"}


class _IdsAt(Func):
    """A row for each id at a path of a JSON column."""

    template = "jsonb_path_query(%(expressions)s::jsonpath)::bigint"
    output_field = BigIntegerField()
    set_returning = True

    def __init__(self, column: str, path: str) -> None:
        super().__init__(column, Value(f"{path} ? (@ > 0)"))


def uses_of(catalogue: Catalogue, ids: Collection[int]) -> dict[int, ModelUse]:
    """The use of each of these models that is in use. A draft or an ended licence is no use."""
    uses: defaultdict[int, ModelUse] = defaultdict(ModelUse)
    rows, column = _register_rows(catalogue)
    licensed = rows.filter(version__valid_to=None, **{f"{column}__in": ids}).order_by()
    for pk, count in licensed.values_list(column).annotate(Count("version", distinct=True)):
        uses[pk].licences = count
    standing = Reservation.objects.undecided() | Reservation.objects.in_force()
    for _reservation, pk in set(standing.values_list("pk", _in_reservation(catalogue))):
        uses[pk].reservations += 1
    in_queue = Revision.objects.filter(
        pk__in=Project.objects.filter(state__in=IN_QUEUE).values("revision")
    )
    for _revision, pk in set(in_queue.values_list("pk", _in_revision(catalogue))):
        uses[pk].projects += 1
    return {pk: uses[pk] for pk in ids if pk in uses}


def known_to_reviewers(catalogue: Catalogue) -> CatalogueQuerySet:
    """Every model but the proposals that only drafts have named: a draft is its operator's."""
    proposers: Any = catalogue.objects.filter(accepted=False).values("proposed_by")
    # An approved project's models are in the register, which is quicker to ask.
    revisions = Revision.objects.filter(project__operator__in=proposers).exclude(
        project__state=State.APPROVED
    )
    reservations = Reservation.objects.filter(operator__in=proposers)
    rows, column = _register_rows(catalogue)
    return catalogue.objects.filter(
        Q(accepted=True)
        | Q(proposed_by=None)
        | Exists(rows.filter(**{column: OuterRef("pk")}))
        | Q(pk__in=revisions.values_list(_in_revision(catalogue)))
        | Q(pk__in=reservations.values_list(_in_reservation(catalogue)))
    )


def _register_rows(catalogue: Catalogue) -> tuple[QuerySet[Any], str]:
    """The rows of the links' versions that name a model, and the column that does."""
    if catalogue is Antenna:
        return LinkEnd.objects.all(), "antenna"
    return Assignment.objects.all(), "radio"


def _in_reservation(catalogue: Catalogue) -> _IdsAt:
    return _IdsAt("design_json", f"$.{_PATH_IN_DESIGN[catalogue]}")


def _in_revision(catalogue: Catalogue) -> _IdsAt:
    return _IdsAt("dossier_json", f"$.links[*].design.{_PATH_IN_DESIGN[catalogue]}")
