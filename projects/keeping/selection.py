"""What the acts on several links share: checking the selection, and telling its operators."""

from collections import defaultdict
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import operators_of, require_impartial
from accounts.errors import Refused
from accounts.models import Operator, User
from channels.register.lock import lock_band
from projects.mail import tell
from stations.models import Link, LinkVersion

MOST_NAMED = 10  # in a refusal
MOST_MAILED = 200

References = dict[Operator, list[str]]


def chosen_links(links: QuerySet[Link], actor: User) -> QuerySet[Link]:
    """Take the band's lock and fix the selection. All must be licensed, and none the actor's."""
    lock_band()
    link_ids = set(links.values_list("pk", flat=True))
    links = Link.objects.filter(pk__in=link_ids)
    if not link_ids:
        raise Refused(_("Choose at least one link."))
    require_impartial_to_all(actor, links)
    current = LinkVersion.objects.current().filter(link__in=link_ids)
    gone = Link.objects.filter(pk__in=link_ids.difference(current.values_list("link", flat=True)))
    refuse_any(gone, _("These links are no longer licensed: %(links)s."))
    return links


def require_impartial_to_all(actor: User, links: QuerySet[Link]) -> None:
    for operator in operators_of(actor).filter(
        pk__in=set(links.values_list("operator", flat=True))
    ):
        require_impartial(actor, operator)


def refuse_any(links: QuerySet[Link], message: str) -> None:
    """Refuse if there are any such links. The message names the first few, as `links`."""
    references = links.order_by("reference").values_list("reference", flat=True)
    named = list(references[: MOST_NAMED + 1])
    if len(named) > MOST_NAMED:
        named[-1] = f"… (+{links.count() - MOST_NAMED})"
    if named:
        raise Refused(message % {"links": ", ".join(named)})


def by_operator(links: QuerySet[Link]) -> References:
    """The references of those links that have an operator."""
    references = defaultdict(list)
    owned = links.exclude(operator=None).order_by("reference")
    for operator_id, reference in owned.values_list("operator", "reference"):
        references[operator_id].append(reference)
    operators = Operator.objects.filter(pk__in=references)
    return {operator: references[operator.pk] for operator in operators}


def tell_operators(references: References, template: str, **context: Any) -> None:
    """One mail to each member of each operator, which lists that operator's own links."""
    for operator, own in references.items():
        tell(
            operator.members(),
            template,
            reverse("projects:home"),
            operator=operator,
            count=len(own),
            references=own[:MOST_MAILED],
            unlisted=max(len(own) - MOST_MAILED, 0),
            **context,
        )
