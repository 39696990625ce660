"""Undoes a mistaken import as a whole, unless something has been built on it."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import require_authority, require_impartial
from accounts.errors import Refused
from accounts.models import Operator, User
from channels.imports.undoing import Undoing
from channels.models import RegisterImport
from channels.register.lock import lock_band
from projects.keeping import built_on
from projects.keeping.selection import by_operator, require_impartial_to_all, tell_operators
from projects.workflow import pending_changes
from projects.workflow.reasons import required


def obstacles(job: RegisterImport) -> list[str]:
    """In words, whatever keeps the import from being undone."""
    if job.state == RegisterImport.State.UNDONE:
        return [_("This import has already been undone.")]
    if not job.stands:
        return [_("No change in the register is recorded for this import.")]
    undoing = Undoing(job)
    found = [*undoing.obstacles(), *built_on.open_business(undoing), *built_on.waivers(undoing)]
    return found or built_on.channels_taken_since(undoing)  # the only one that takes studies


@transaction.atomic
def undo_import(*, job: RegisterImport, actor: User, reason: str) -> None:
    """Remove the links that the import added, and restore those that it updated or merged."""
    require_authority(actor)
    lock_band()
    job.refresh_from_db()
    undoing = Undoing(job)
    require_impartial_to_all(actor, undoing.links)
    for former in Operator.objects.filter(pk__in=undoing.events.values("from_operator")):
        require_impartial(actor, former)
    reason = required(reason)
    in_the_way = obstacles(job)
    if in_the_way:
        raise Refused(" ".join(in_the_way))

    concerned = by_operator(undoing.links)
    undoing.carry_out(actor, reason)
    # A link may have gone back to the operator of its former Fistel number.
    for operator, references in by_operator(undoing.links).items():
        concerned[operator] = sorted({*concerned.get(operator, []), *references})
    pending_changes.release(link_ids=undoing.link_ids)
    tell_operators(concerned, "import_undone", reason=reason)
