"""Why a project is due (2.3.1), derived from what really differs from the licence."""

from collections.abc import Iterable

from django.db import models
from django.utils.translation import gettext_lazy as _

from channels.design import LinkDesign
from stations.choices import Side


class Trigger(models.TextChoices):
    ASSIGNMENT = "assignment", _("Frequency assignment")
    EQUIPMENT = "equipment", _("Equipment change")
    RELOCATION = "relocation", _("Relocation")
    ANTENNA = "antenna", _("Antenna change")
    REQUEST = "request", _("Requested by the regulator")

    @property
    def clause(self) -> str:
        return f"2.3.1 {'abcde'[list(Trigger).index(self)]}"


def triggers_of(design: LinkDesign, licensed: LinkDesign | None) -> tuple[Trigger, ...]:
    if licensed is None:
        return (Trigger.ASSIGNMENT,)

    def differs(side: Side, *names: str) -> bool:
        now, was = design.end(side), licensed.end(side)
        return any(getattr(now, name) != getattr(was, name) for name in names)

    moved = [side for side in Side if differs(side, "position")]
    radios = {carrier: equipment for equipment, carrier in design.carriers()}
    licensed_radios = {carrier: equipment for equipment, carrier in licensed.carriers()}
    due = {
        Trigger.ASSIGNMENT: radios.keys() != licensed_radios.keys(),
        Trigger.EQUIPMENT: set(radios.values()) != set(licensed_radios.values())
        or any(licensed_radios.get(carrier, radio) != radio for carrier, radio in radios.items()),
        Trigger.RELOCATION: bool(moved),
        Trigger.ANTENNA: any(
            differs(side, "height_m", "gain_dbi", "antenna_id", "loss_db")
            or (not moved and differs(side, "ground_m", "azimuth_deg"))
            for side in Side
        ),
    }
    return tuple(trigger for trigger, applies in due.items() if applies)


def in_order(triggers: Iterable[Trigger]) -> tuple[Trigger, ...]:
    return tuple(sorted(set(triggers), key=list(Trigger).index))
