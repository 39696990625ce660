"""The channel picker's buttons. Each carries, as an offer, the design that a click would give."""

from collections.abc import Iterable
from dataclasses import dataclass

from channels.design import Carrier
from channels.engineering.way_out import WayOut
from channels.plans.plan import named_carriers
from channels.study.results import Proposal
from projects.filing.channel_picker.wish import ChannelWish
from projects.filing.offers import Offers


@dataclass(frozen=True)
class OfferedProposal:
    proposal: Proposal
    offer: str
    is_accepted: bool


@dataclass(frozen=True)
class OfferedWayOut:
    way: WayOut
    offer: str
    channels: list[tuple[str, Carrier]]  # its carriers, each after its channel's name


@dataclass(frozen=True)
class ChosenCarrier:
    carrier: Carrier
    name: str
    drop_offer: str
    is_licensed: bool


@dataclass(frozen=True)
class ChannelOffers:
    """What can be done with the inspected channel. An offer that does not apply is empty."""

    choose: str = ""
    swap: str = ""
    add: str = ""
    drop: str = ""


def offer_proposals(
    proposals: Iterable[Proposal], wish: ChannelWish, offers: Offers
) -> list[OfferedProposal]:
    offered = []
    for proposal in proposals:
        offer = offers.make(wish.design_with_new(proposal.chosen))
        is_accepted = set(proposal.chosen) == set(wish.new_carriers)
        offered.append(OfferedProposal(proposal, offer, is_accepted))
    return offered


def offer_ways_out(
    ways: Iterable[WayOut], wish: ChannelWish, offers: Offers
) -> list[OfferedWayOut]:
    offered = []
    for way in ways:
        names = {carrier: name for name, carrier in named_carriers(way.design, wish.rule_set)}
        channels = [(names.get(carrier, ""), carrier) for carrier in way.carriers]
        offered.append(OfferedWayOut(way, offers.make(way.design), channels))
    return offered


def chosen_carriers(wish: ChannelWish, offers: Offers) -> list[ChosenCarrier]:
    """Each carrier of the system, with the offer to drop it."""
    chosen = []
    for carrier in wish.system.carriers:
        drop_offer = offers.make(wish.design_without(carrier))
        is_licensed = carrier in wish.licensed_carriers
        chosen.append(ChosenCarrier(carrier, wish.name_of(carrier), drop_offer, is_licensed))
    return chosen


def offer_channel(carrier: Carrier, wish: ChannelWish, offers: Offers) -> ChannelOffers:
    """The offers for one channel: to drop it, or to take it beside or instead of the new ones."""
    if carrier in wish.system.carriers:
        return ChannelOffers(drop=offers.make(wish.design_without(carrier)))

    added = offers.make(wish.design_with([*wish.system.carriers, carrier]))
    # A traffic channel replaces only traffic channels, and an auxiliary one only auxiliary ones.
    of_other_kind = [new for new in wish.new_carriers if new.auxiliary != carrier.auxiliary]
    has_nothing_to_replace = len(of_other_kind) == len(wish.new_carriers)
    if has_nothing_to_replace:
        return ChannelOffers(choose=added)
    swapped = offers.make(wish.design_with_new([*of_other_kind, carrier]))
    if wish.clashes_with_new(carrier):
        return ChannelOffers(swap=swapped)
    return ChannelOffers(swap=swapped, add=added)
