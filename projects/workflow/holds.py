"""No two open projects change one link, or take up one reservation."""

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from accounts.errors import Refused
from channels.models import Reservation
from projects.models import Hold, Project
from projects.working_copy import ProjectDesign
from stations.models import Link


def take(project: Project, design: ProjectDesign) -> None:
    """Hold the links and reservations that the design names, and let go of the project's others."""
    link_ids = [link.link_id for link in design.links if link.link_id]
    reservation_ids = [link.reservation_id for link in design.links if link.reservation_id]
    if len(set(link_ids)) < len(link_ids):
        raise Refused(_("A licensed link can be in a project only once."))
    project.holds.exclude(link__in=link_ids).exclude(reservation__in=reservation_ids).delete()

    # A former holder's project, which can never be approved, must not stand in the way.
    on_own_links = Hold.objects.filter(link__in=link_ids, link__operator=project.operator_id)
    on_own_links.exclude(project__operator=project.operator_id).delete()

    for link in Link.objects.filter(pk__in=link_ids).exclude(hold__project=project):
        _save(Hold(project=project, link=link), link.operator_id)
    reservations = Reservation.objects.filter(pk__in=reservation_ids)
    for reservation in reservations.exclude(hold__project=project):
        _save(Hold(project=project, reservation=reservation), reservation.operator_id)


def _save(hold: Hold, holder_id: int | None) -> None:
    """Save a new hold, unless what it holds is another operator's or is held already."""
    if holder_id != hold.project.operator_id:
        raise Refused(_("%(reference)s belongs to another holder.") % {"reference": hold})
    try:
        with transaction.atomic():
            hold.save()
    except IntegrityError:
        raise Refused(
            _("%(reference)s is already in another open project.") % {"reference": hold}
        ) from None
