"""Staff say whose a link is: they give it to its operator, take it back, or transfer it."""

from collections.abc import Callable

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.access import require_authority, require_impartial, require_reviewer
from accounts.errors import Refused
from accounts.models import Operator, User
from channels import register
from channels.models import RegisterEvent
from projects import licences
from projects.keeping.selection import by_operator, chosen_links, refuse_any, tell_operators
from projects.workflow.reasons import required
from stations.models import Link, LinkVersion

Kind = RegisterEvent.Kind


@transaction.atomic
def give(*, links: QuerySet[Link], operator: Operator, actor: User, reason: str) -> None:
    """Put imported links in their holder's account. The holder's name stays as it was imported."""
    links = _begin(links, operator, actor, require_reviewer)
    reason = required(reason)
    refuse_any(
        links.exclude(operator=None),
        _("These links already have an operator, so only a transfer moves them: %(links)s."),
    )
    register.hand_over(links=links, operator=operator, kind=Kind.GIVEN, actor=actor, reason=reason)
    tell_operators(by_operator(links), "links_given", reason=reason)


@transaction.atomic
def take_back(*, links: QuerySet[Link], actor: User, reason: str) -> None:
    """Take imported links out of an account that they should not be in. They stay licensed."""
    links = _begin(links, None, actor, require_authority)
    reason = required(reason)
    refuse_any(links.filter(operator=None), _("These links have no operator: %(links)s."))
    refuse_any(
        links.filter(source=Link.Source.PROJECT),
        _("A project licensed these links, so only a transfer moves them: %(links)s."),
    )
    former = by_operator(links)
    register.hand_over(links=links, operator=None, kind=Kind.TAKEN_BACK, actor=actor, reason=reason)
    licences.close_pending(list(links.values_list("pk", flat=True)))
    tell_operators(former, "links_taken_back", reason=reason)


@transaction.atomic
def transfer(
    *, links: QuerySet[Link], operator: Operator, actor: User, reason: str, fistel: str = ""
) -> None:
    """Make an operator the holder of links. Nothing on the air changes, so nothing is studied.

    A Fistel number is its holder's, so the links lose theirs, and get `fistel` if that is given.
    """
    links = _begin(links, operator, actor, require_authority)
    reason = required(reason)
    refuse_any(links.filter(operator=operator), _("That operator already has %(links)s."))
    if fistel and not operator.fistel_numbers.verified().filter(number=fistel).exists():
        message = _("%(operator)s is not verified for the Fistel number %(number)s.")
        raise Refused(message % {"operator": operator, "number": fistel})

    former = by_operator(links)
    entries = []
    for version, design in register.with_designs(
        LinkVersion.objects.current().filter(link__in=links).order_by("link")
    ):
        link = version.link
        link.operator, link.holder, link.fistel = operator, operator.name, fistel
        entries.append(register.Entry(link, design, version.licence_ends_on))
    register.write(entries=entries, kind=Kind.TRANSFERRED, actor=actor, reason=reason)
    licences.close_pending([entry.link.pk for entry in entries])
    tell_operators(former, "links_transferred", reason=reason, holder=operator)
    tell_operators(by_operator(links), "links_given", reason=reason, transferred=True)


def _begin(
    links: QuerySet[Link], recipient: Operator | None, actor: User, guard: Callable[[User], None]
) -> QuerySet[Link]:
    """Check the actor and the recipient, and return the links as they are under the band's lock."""
    guard(actor)
    require_impartial(actor, recipient)
    links = chosen_links(links, actor)
    if recipient:
        recipient.refresh_from_db()
        if not recipient.is_verified:
            raise Refused(_("This operator is not verified."))
    return links
