"""Whose an imported link is: whoever staff gave it to, or else has its Fistel number verified."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Q
from django.dispatch import receiver

from accounts.models import FistelNumber, Operator, User
from accounts.signals import fistel_numbers_verified, fistel_numbers_withdrawn
from channels import register
from channels.earth_stations import writing as earth_stations
from channels.models import RegisterEvent
from stations.models import Link

Kind = RegisterEvent.Kind


class Owners:
    """Who has which link, for whoever rewrites many. Reads the register once, when it is made."""

    def __init__(self) -> None:
        self._verified = dict(FistelNumber.objects.verified().values_list("number", "operator"))
        self.transferred = transferred_links()
        self._decided_by_staff = given_links() | self.transferred

    def set_fistel(self, link: Link, fistel: str) -> None:
        """The link follows a new number to its operator, unless staff have said whose it is."""
        if fistel != link.fistel and link.pk not in self._decided_by_staff:
            link.operator_id = self._verified.get(fistel)
        link.fistel = fistel


def given_links() -> set[int]:
    """The ids of the links that staff have given to the operator that has them."""
    hand_overs = RegisterEvent.objects.filter(
        kind__in=[*RegisterEvent.ACCOUNT_ONLY, Kind.TRANSFERRED]
    )
    last_kinds = dict(hand_overs.order_by("pk").values_list("link", "kind"))
    return {link_id for link_id, kind in last_kinds.items() if kind == Kind.GIVEN}


def transferred_links() -> set[int]:
    """The ids of the links whose holder the authority has changed."""
    return set(RegisterEvent.objects.filter(kind=Kind.TRANSFERRED).values_list("link", flat=True))


@receiver(fistel_numbers_verified)
def give_links(
    *, operator: Operator, numbers: Sequence[str], by: User | None = None, **signal: Any
) -> None:
    undone = RegisterEvent.objects.links_taken_out_by(Kind.UNDONE)
    links = Link.objects.filter(fistel__in=numbers, operator=None).exclude(pk__in=undone)
    register.hand_over(links=links, operator=operator, kind=Kind.BY_FISTEL, actor=by)


@receiver(fistel_numbers_withdrawn)
def take_links_back(
    *, operator: Operator, numbers: Sequence[str], by: User | None = None, **signal: Any
) -> None:
    """What a project licensed stays: only annulling its approval undoes that."""
    links = operator.links.filter(Q(fistel__in=numbers) | Q(pk__in=given_links()))
    links = links.exclude(source=Link.Source.PROJECT)
    register.hand_over(links=links, operator=None, kind=Kind.FISTEL_LOST, actor=by)


@receiver(fistel_numbers_withdrawn)
def take_earth_stations_back(*, operator: Operator, by: User | None = None, **signal: Any) -> None:
    stations = list(operator.earth_stations.all())
    earth_stations.hand_over(stations=stations, operator=None, actor=by)
