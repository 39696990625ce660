"""The changes that a way out is made of, and how they are put into words."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain

from django.db import models
from django.utils.translation import gettext_lazy as _

from channels.catalogue import AntennaFacts
from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign
from stations.choices import Side
from stations.models import Antenna
from stations.spelling import figure

# Of a large catalogue, the next few sizes up are tried, and the largest.
_NEXT_SIZES = 2
_SIZE_STEP_DB = 1.0

NewDishes = dict[Side, AntennaFacts]


class Remedy(models.TextChoices):
    POLARISATION = "polarisation", _("Use the other polarisation.")
    SWAP = "swap", _("Swap the ends: send the go channels from %(side)s.")
    DISH = "dish", _("At %(side)s, fit a larger dish: %(model)s, %(now)s dBi instead of %(was)s.")
    LESS_POWER = "less-power", _("At %(side)s, lower the power from %(was)s to %(now)s dBm.")
    SET_POWER = "set-power", _("At %(side)s, set the power to %(now)s dBm, to meet the target.")


@dataclass(frozen=True)
class Adjustment:
    remedy: Remedy
    side: Side | None = None
    was: float | None = None
    now: float | None = None
    model: str = ""

    def __str__(self) -> str:
        return str(self.remedy.label) % {
            "side": self.side.label if self.side else "",
            "was": "?" if self.was is None else figure(self.was, 1),
            "now": "?" if self.now is None else figure(self.now, 1),
            "model": self.model,
        }


def larger_dishes(design: LinkDesign, day: date) -> Iterator[NewDishes]:
    """At one end, smallest first; then at both."""
    catalogued = Antenna.objects.accepted().filter(directional=True).defer("pattern")
    dishes = [
        AntennaFacts.of(antenna)
        for antenna in catalogued.order_by("gain_dbi", "beamwidth_deg", "pk")
        if antenna.is_homologated_on(day)
    ]
    at_a, at_b = (_sizes_above(design.end(side).gain_dbi, dishes) for side in Side)
    singles = chain(({Side.A: dish} for dish in at_a), ({Side.B: dish} for dish in at_b))
    yield from sorted(singles, key=lambda single: gain_added_db(design, single))
    if at_a and at_b:
        yield {Side.A: at_a[0], Side.B: at_b[0]}
        if len(at_a + at_b) > 2:
            yield {Side.A: at_a[-1], Side.B: at_b[-1]}


def gain_added_db(design: LinkDesign, dishes: NewDishes) -> float:
    return sum(dish.gain_dbi - (design.end(side).gain_dbi or 0) for side, dish in dishes.items())


def with_dishes(design: LinkDesign, dishes: NewDishes) -> LinkDesign:
    for side, dish in dishes.items():
        design = design.with_end(side, design.end(side).with_antenna(dish.id, dish.gain_dbi))
    return design


def turned(carrier: Carrier) -> Carrier:
    other = {Polarisation.H: Polarisation.V, Polarisation.V: Polarisation.H}
    if carrier.polarisation not in other:
        return carrier
    return replace(carrier, polarisation=other[carrier.polarisation])


def equipment_steps(
    before: LinkDesign, after: LinkDesign, dishes: NewDishes
) -> Iterator[Adjustment]:
    for side, dish in dishes.items():
        yield Adjustment(Remedy.DISH, side, before.end(side).gain_dbi, dish.gain_dbi, dish.name)
    for old, new in zip(before.systems, after.systems, strict=True):
        for side in Side:
            was_dbm, now_dbm = old.equipment.power_dbm(side), new.equipment.power_dbm(side)
            if now_dbm is not None and now_dbm != was_dbm:
                lower = was_dbm is not None and now_dbm < was_dbm
                yield Adjustment(
                    Remedy.LESS_POWER if lower else Remedy.SET_POWER, side, was_dbm, now_dbm
                )


def _sizes_above(gain_dbi: float | None, dishes: list[AntennaFacts]) -> list[AntennaFacts]:
    sizes: list[AntennaFacts] = []
    for dish in dishes:
        if gain_dbi is not None and dish.gain_dbi >= gain_dbi + _SIZE_STEP_DB:
            sizes.append(dish)
            gain_dbi = dish.gain_dbi
    return sizes[:_NEXT_SIZES] + sizes[_NEXT_SIZES:][-1:]
