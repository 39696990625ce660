"""A link as the flat values of the link table's rows, and back."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from stations.choices import Side
from stations.models import LinkVersion
from stations.spelling import format_number

# Keyed like the table's columns, except that catalogue models go by `radio_id` and `a_antenna_id`.
Values = dict[str, Any]

_END_NAMES = [field.name for field in fields(End) if field.name != "station_id"]
_END_KEYS = {side: {f"{side.value}_{name}": name for name in _END_NAMES} for side in Side}
_EQUIPMENT_KEYS = [field.name for field in fields(Equipment)]
_CHANNEL_KEYS = [field.name for field in fields(Carrier)]
CARRIER_KEYS = frozenset([*_CHANNEL_KEYS, *_EQUIPMENT_KEYS])


def split(design: LinkDesign) -> tuple[Values, list[Values]]:
    """What holds for the whole link, and what for each of its carriers."""
    link = {
        key: getattr(end, name)
        for side, end in zip(_END_KEYS, (design.a, design.b), strict=True)
        for key, name in _END_KEYS[side].items()
    }
    carriers = [vars(carrier) | vars(equipment) for equipment, carrier in design.carriers()]
    return link | {"service": design.service}, carriers


def join(link: Values, carriers: Iterable[Values]) -> LinkDesign:
    """The inverse of `split`. What is missing is unknown."""
    systems: defaultdict[Equipment, list[Carrier]] = defaultdict(list)
    for values in carriers:
        carrier = Carrier(**_known(values, _CHANNEL_KEYS))
        alike = systems[equipment_of(values)]
        if carrier not in alike:
            alike.append(carrier)
    a, b = (_end(link, side) for side in _END_KEYS)
    if b.position and (a.azimuth_deg, b.azimuth_deg) != (None, None):
        a, b = replace(a, azimuth_deg=None), replace(b, azimuth_deg=None)
    return LinkDesign(
        a=a,
        b=b if b.position else End(),
        systems=tuple(RadioSystem(equipment=e, carriers=tuple(c)) for e, c in systems.items()),
        service=link.get("service"),
    )


def equipment_of(values: Values) -> Equipment:
    return Equipment(**_known(values, _EQUIPMENT_KEYS))


def mirrored(values: Values) -> Values:
    """The same with ends A and B exchanged."""
    other = {"a_": "b_", "b_": "a_"}
    turned = {other.get(key[:2], key[:2]) + key[2:]: value for key, value in values.items()}
    if turned.get("one_way_from"):
        turned["one_way_from"] = Side(turned["one_way_from"]).other
    return turned


def sent_frequencies(carrier: Values) -> Values:
    """A carrier as the table has it: without the frequency of an end that only receives."""
    if not carrier.get("one_way_from"):
        return carrier
    silent = Side(carrier["one_way_from"]).other
    return carrier | {f"{silent.value}_tx_mhz": None}


def frequencies_text(carrier: Values) -> str:
    """As `10715/11245 MHz`, or `10955/— MHz` for a carrier that only A sends."""
    figures = []
    for key in ("a_tx_mhz", "b_tx_mhz"):
        mhz = sent_frequencies(carrier).get(key)
        figures.append(format_number(mhz, decimal_mark=".") if mhz else "—")
    return f"{'/'.join(figures)} MHz"


def licence_of(version: LinkVersion) -> Values:
    """The columns that are no part of a design."""
    link = version.link
    return {
        "reference": link.reference,
        "holder": link.holder,
        "fistel": link.fistel or None,
        "licence_ends_on": version.licence_ends_on,
    }


def _end(link: Values, side: Side) -> End:
    keys = _END_KEYS[side].items()
    return End(**{name: link[key] for key, name in keys if link.get(key) is not None})


def _known(values: Values, keys: Iterable[str]) -> Values:
    return {key: values[key] for key in keys if values.get(key) is not None}
