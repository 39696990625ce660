"""Remembers the design that an offer replaced, so that one click brings it back."""

from dataclasses import dataclass

from django.http import HttpRequest

from channels.design import LinkDesign
from projects.filing.offers import Offers
from projects.summaries.comparison import Difference, compare_links

_KEY = "undo"


@dataclass(frozen=True)
class Undo:
    offer: str  # of the former design
    differences: list[Difference]


def remember(request: HttpRequest, *, before: LinkDesign, after: LinkDesign) -> None:
    """Only the last change is kept. The second of two clicks changes nothing, and leaves it."""
    if before != after:
        offers = Offers(request.path)
        request.session[_KEY] = [request.path, offers.make(before), offers.make(after)]


def offered(request: HttpRequest, hop: LinkDesign) -> Undo | None:
    """The undoing of this page's last change, for as long as the hop is as that left it."""
    path, before, after = request.session.get(_KEY, ("", "", ""))
    offers = Offers(request.path)
    if path != request.path or offers.make(hop) != after:
        return None
    return Undo(before, compare_links(offers.take(before), hop))
