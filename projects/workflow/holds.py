"""No two open projects change one link, or take up one reservation."""

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from accounts.errors import Refused
from channels.models import Reservation
from projects.models import Hold, Project
from projects.working_copy import ProjectDesign
from stations.models import Link


def take(project: Project, design: ProjectDesign) -> None:
    """Hold what the design names, and let go of the rest."""
    links = [link.link_id for link in design.links if link.link_id]
    reservations = [link.reservation_id for link in design.links if link.reservation_id]
    if len(set(links)) < len(links):
        raise Refused(_("A licensed link can be in a project only once."))
    project.holds.exclude(link__in=links).exclude(reservation__in=reservations).delete()
    # A former holder's project, which can never be approved, must not stand in the way.
    own = Hold.objects.filter(link__in=links, link__operator=project.operator_id)
    own.exclude(project__operator=project.operator_id).delete()
    wanted = [
        *(
            Hold(link=row)
            for row in Link.objects.filter(pk__in=links).exclude(hold__project=project)
        ),
        *(
            Hold(reservation=row)
            for row in Reservation.objects.filter(pk__in=reservations).exclude(
                hold__project=project
            )
        ),
    ]
    for hold in wanted:
        held = hold.link or hold.reservation
        if held is None or held.operator_id != project.operator_id:
            raise Refused(_("%(reference)s belongs to another holder.") % {"reference": hold})
        hold.project = project
        try:
            with transaction.atomic():
                hold.save()
        except IntegrityError:
            raise Refused(
                _("%(reference)s is already in another open project.") % {"reference": hold}
            ) from None
