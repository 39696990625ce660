"""What a design asks for anew. A rule leaves alone whatever is licensed and stays as it is."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from channels.design import Carrier, Equipment, LinkDesign, RadioSystem
from stations.choices import Side


@dataclass(frozen=True)
class Change:
    """Without a licensed design, everything is new."""

    design: LinkDesign
    licensed: LinkDesign | None

    def new_position(self, side: Side) -> bool:
        return self._new_at(side, "position")

    def new_ground(self, side: Side) -> bool:
        return self._new_at(side, "position", "ground_m")

    def new_antenna(self, side: Side) -> bool:
        return self._new_at(side, "antenna_id", "gain_dbi")

    def new_feed(self, side: Side) -> bool:
        return self._new_at(side, "gain_dbi", "loss_db")

    @property
    def new_hop(self) -> bool:
        return any(self.new_position(side) for side in Side)

    @property
    def new_ray(self) -> bool:
        return any(self._new_at(side, "position", "ground_m", "height_m") for side in Side)

    @property
    def new_obstacles(self) -> bool:
        was = self.licensed.obstacles if self.licensed else ()
        return not set(self.design.obstacles) <= set(was)

    def new_radio(self, equipment: Equipment) -> bool:
        return not any(_same_radio(equipment, was.equipment) for was in self._licensed_systems)

    def new_radios(self) -> Iterator[tuple[int, Equipment]]:
        for index, system in enumerate(self.design.systems):
            if self.new_radio(system.equipment):
                yield index, system.equipment

    def new_power(self, system: RadioSystem, side: Side) -> bool:
        return all(
            was.equipment.power_dbm(side) != system.equipment.power_dbm(side)
            or not _same_radio(system.equipment, was.equipment)
            for was in self._licensed_systems
        )

    def new_channels(self, system: RadioSystem) -> bool:
        return all(set(was.carriers) != set(system.carriers) for was in self._licensed_systems)

    def new_carrier(self, equipment: Equipment, carrier: Carrier) -> bool:
        """Not yet licensed to this kind of system."""
        return all(
            carrier not in was.carriers or was.equipment.system not in (None, equipment.system)
            for was in self._licensed_systems
        )

    def new_carriers(self) -> Iterator[tuple[Equipment, Carrier]]:
        return (emission for emission in self.design.carriers() if self.new_carrier(*emission))

    def new_carriers_of(self, system: RadioSystem) -> tuple[Carrier, ...]:
        return tuple(c for c in system.carriers if self.new_carrier(system.equipment, c))

    def new_use(self, equipment: Equipment, carrier: Carrier) -> bool:
        """A new carrier, or a licensed one that passes to another radio."""
        return all(
            carrier not in was.carriers or not _same_radio(equipment, was.equipment)
            for was in self._licensed_systems
        )

    @property
    def _licensed_systems(self) -> tuple[RadioSystem, ...]:
        return self.licensed.systems if self.licensed else ()

    def _new_at(self, side: Side, *names: str) -> bool:
        if self.licensed is None:
            return True
        now, was = self.design.end(side), self.licensed.end(side)
        return any(getattr(now, name) != getattr(was, name) for name in names)


def _same_radio(now: Equipment, was: Equipment) -> bool:
    """Whatever its power is set to. Stating a system that was unknown changes no radio."""
    return now == replace(
        was,
        system=was.system or now.system,
        a_power_dbm=now.a_power_dbm,
        b_power_dbm=now.b_power_dbm,
    )
