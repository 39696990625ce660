"""Why a project is due (2.3.1), derived from what really differs from the licence."""

from collections.abc import Iterable

from django.db import models
from django.utils.translation import gettext_lazy as _

from channels.design import Carrier, Equipment, LinkDesign
from stations.choices import Side


class Trigger(models.TextChoices):
    ASSIGNMENT = "assignment", _("Frequency assignment")
    EQUIPMENT = "equipment", _("Equipment change")
    RELOCATION = "relocation", _("Relocation")
    ANTENNA = "antenna", _("Antenna change")
    REQUEST = "request", _("Requested by the regulator")

    @property
    def clause(self) -> str:
        """The item of the norm, such as "2.3.1 c". The members are in the order of its letters."""
        letter = "abcde"[list(Trigger).index(self)]
        return f"2.3.1 {letter}"


def triggers_of(design: LinkDesign, licensed: LinkDesign | None) -> tuple[Trigger, ...]:
    """Why a link needs a project: it is new, or differs from its licence in these ways."""
    if licensed is None:
        return (Trigger.ASSIGNMENT,)
    equipment = _equipment_by_carrier(design)
    licensed_equipment = _equipment_by_carrier(licensed)
    has_moved = _an_end_differs(design, licensed, "position")

    triggers = []
    if equipment.keys() != licensed_equipment.keys():
        triggers.append(Trigger.ASSIGNMENT)
    if _equipment_differs(equipment, licensed_equipment):
        triggers.append(Trigger.EQUIPMENT)
    if has_moved:
        triggers.append(Trigger.RELOCATION)
    has_other_antenna = _an_end_differs(
        design, licensed, "height_m", "gain_dbi", "antenna_id", "loss_db"
    )
    # A relocation changes these by itself, so they count only where nothing has moved.
    has_other_aim = not has_moved and _an_end_differs(design, licensed, "ground_m", "azimuth_deg")
    if has_other_antenna or has_other_aim:
        triggers.append(Trigger.ANTENNA)
    return tuple(triggers)


def in_order(triggers: Iterable[Trigger]) -> tuple[Trigger, ...]:
    """Each of the triggers once, in the norm's order."""
    return tuple(sorted(set(triggers), key=list(Trigger).index))


def _equipment_by_carrier(design: LinkDesign) -> dict[Carrier, Equipment]:
    return {carrier: equipment for equipment, carrier in design.carriers()}


def _equipment_differs(now: dict[Carrier, Equipment], licensed: dict[Carrier, Equipment]) -> bool:
    """Whether the link has other radios or settings, or a carrier has gone to another radio."""
    if set(now.values()) != set(licensed.values()):
        return True
    kept_carriers = now.keys() & licensed.keys()
    return any(now[carrier] != licensed[carrier] for carrier in kept_carriers)


def _an_end_differs(design: LinkDesign, licensed: LinkDesign, *attributes: str) -> bool:
    for side in Side:
        for attribute in attributes:
            if getattr(design.end(side), attribute) != getattr(licensed.end(side), attribute):
                return True
    return False
