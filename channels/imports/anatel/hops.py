"""A hop as a file shows it, and its values as the link table has them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from channels.imports.anatel.emissions import Emission, greatest, joint_polarisation, least
from channels.register.link_values import Values
from stations.choices import Side

_LONGEST_LIST = 100  # characters that the register keeps of an end's homologation numbers


@dataclass(frozen=True, slots=True)
class ExportedHop:
    """The carriers of one antenna, with those of the antenna that faces it if there is one."""

    near: tuple[Emission, ...]
    far: tuple[Emission, ...] = ()  # in the order of their partners in `near`

    def reversed(self) -> "ExportedHop":
        return ExportedHop(self.far, self.near)

    def with_carriers_at(self, places: Sequence[int]) -> "ExportedHop":
        near = tuple(self.near[place] for place in places)
        if not self.far:
            return ExportedHop(near)
        return ExportedHop(near, tuple(self.far[place] for place in places))

    def aimed_at(self, azimuth_deg: float) -> "ExportedHop":
        """A hop without a far end, with its antenna turned to another azimuth."""
        rounded_deg = round(azimuth_deg, 2)
        return ExportedHop(tuple(replace(each, azimuth_deg=rounded_deg) for each in self.near))

    def link_values(self, near_side: Side = Side.A) -> Values:
        """What the file says of the whole link. What it leaves unknown is absent."""
        values = {"licence_ends_on": greatest(*(e.licence_ends_on for e in self.near + self.far))}
        if near_side == Side.A:  # the ends of a link across a border have different Fistel numbers
            values["holder"] = self.near[0].holder
            values["fistel"] = self.near[0].fistel
        values |= _end_values(self.near, near_side)
        if self.far:
            values |= _end_values(self.far, near_side.other)
        return _stated(values)

    def carrier_values(self, near_side: Side = Side.A) -> list[Values]:
        """What the file says of each carrier."""
        partners: Sequence[Emission | None] = self.far or [None] * len(self.near)
        return [
            _carrier_values(near, far, near_side)
            for near, far in zip(self.near, partners, strict=True)
        ]


def _end_values(emissions: Sequence[Emission], side: Side) -> Values:
    first = emissions[0]
    values = {
        "lat": first.lat,
        "lon": first.lon,
        "height_m": first.height_m,
        "gain_dbi": first.gain_dbi,
        "name": first.name,
        "municipality": greatest(*(each.municipality for each in emissions)),
        "municipality_code": greatest(*(each.municipality_code for each in emissions)),
        "front_to_back_db": least(*(each.front_to_back_db for each in emissions)),
        "antenna_homologation": _listed(each.antenna_homologation for each in emissions),
        "radio_homologation": _listed(each.radio_homologation for each in emissions),
    }
    return {f"{side.value}_{name}": value for name, value in values.items()}


def _carrier_values(near: Emission, far: Emission | None, near_side: Side) -> Values:
    """Where the two ends disagree, the value that occupies more spectrum stands."""
    here, there = near_side.value, near_side.other.value
    values: Values = {
        f"{here}_tx_mhz": near.tx_mhz or near.rx_mhz,
        f"{there}_tx_mhz": near.rx_mhz or near.tx_mhz,
        f"{here}_power_dbm": near.power_dbm,
        "polarisation": near.polarisation,
        "bandwidth_mhz": near.bandwidth_mhz,
        "system": near.system,
    }
    if far:
        values[f"{there}_power_dbm"] = far.power_dbm
        values["polarisation"] = joint_polarisation(near.polarisation, far.polarisation)
        values["bandwidth_mhz"] = greatest(near.bandwidth_mhz, far.bandwidth_mhz)
        values["system"] = greatest(near.system, far.system)
    values = _stated(values)

    if near.rx_mhz is None:
        values["one_way_from"] = near_side
    elif near.tx_mhz is None:
        values["one_way_from"] = near_side.other
    elif not near.direction_assumed:
        values["one_way_from"] = None
    return values


def _listed(numbers: Iterable[str | None]) -> str | None:
    """The distinct numbers, as many as fit: the carriers of one antenna may use several radios."""
    distinct = sorted({number for number in numbers if number})
    while len(", ".join(distinct)) > _LONGEST_LIST:
        distinct.pop()
    return ", ".join(distinct) or None


def _stated(values: Values) -> Values:
    return {key: value for key, value in values.items() if value is not None}
