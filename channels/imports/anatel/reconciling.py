"""Keeps what the register knows where a file says the same thing less well.

The national file and the Mosaico exports describe the same links, each with its own rounding,
spelling and gaps. Without this, importing them in turn would make a new version every time.
"""

from collections.abc import Sequence
from dataclasses import replace

from channels.choices import Polarisation
from channels.design import LinkDesign
from channels.imports.anatel.emissions import greatest, joint_polarisation
from channels.imports.anatel.known import SAME_PLACE_DEG
from channels.imports.statements import Statement
from channels.register.link_values import Values, split
from radio.geodesy import angle_between
from stations.choices import Side
from stations.spelling import fold

_SAME_POWER_DB = 0.05  # 0.199 W and 0.1995 W
_SPELT_FREELY = ("holder", "municipality", "antenna_homologation", "radio_homologation")
_NOT_INHERITED = ("a_lat", "a_lon", "a_azimuth_deg")


def reconciled(
    statement: Statement, licence: Values, design: LinkDesign, absorbed: Sequence[LinkDesign]
) -> Statement:
    """The statement as it should be laid over a link, which absorbs those lone terminals."""
    known_link, known_carriers = split(design)
    known_link |= licence

    link = dict(statement.link)
    if design.b.position is None:
        for terminal in absorbed:
            link = _far_end_from(terminal, link) | link
    for key, stated in link.items():
        if _says_the_same(key, stated, known_link.get(key)):
            link[key] = known_link[key]
    _forget_former_municipalities(link, known_link)

    shows_one_end = not {"a_lat", "b_lat"} <= link.keys()
    carriers = _join_known_pairs(statement.carriers, known_carriers)
    carriers = [_carrier(each, known_carriers, shows_one_end) for each in carriers]
    return replace(statement, link=link, carriers=carriers)


def _far_end_from(terminal: LinkDesign, link: Values) -> Values:
    """What is known of a lone terminal, such as its address, if it is now the link's end B."""
    values, _carriers = split(terminal)
    for axis in ("lat", "lon"):
        if not _says_the_same(f"b_{axis}", link.get(f"b_{axis}"), values[f"a_{axis}"]):
            return {}
    far_end = {}
    for key, value in values.items():
        if key.startswith("a_") and key not in _NOT_INHERITED and value is not None:
            far_end[key.replace("a_", "b_", 1)] = value
    return far_end


def _says_the_same(key: str, stated: object, known: object) -> bool:
    if isinstance(stated, str) and isinstance(known, str):
        return key.endswith(_SPELT_FREELY) and _letters(stated) == _letters(known)
    if not (isinstance(stated, float) and isinstance(known, float)):
        return False
    if key.endswith(("_lat", "_lon")):
        return abs(stated - known) <= SAME_PLACE_DEG
    if key.endswith("_power_dbm"):
        return abs(stated - known) <= _SAME_POWER_DB
    if key.endswith("_azimuth_deg"):
        return stated.is_integer() and angle_between(stated, known) <= 0.5
    return False


def _letters(text: str) -> str:
    return fold(text).replace(" ", "")


def _forget_former_municipalities(link: Values, known_link: Values) -> None:
    """A file may give a new municipality's code without its name."""
    for side in Side:
        key = f"{side.value}_municipality_code"
        if key in link and known_link[key] not in (None, link[key]):
            link.setdefault(f"{side.value}_municipality", None)


def _join_known_pairs(stated: list[Values], known: list[Values]) -> list[Values]:
    """Joins two one-way carriers that the register has as one pair, at an unusual spacing."""
    carriers = list(stated)
    for pair in known:
        go = _one_way(carriers, Side.A, pair["a_tx_mhz"])
        back = _one_way(carriers, Side.B, pair["b_tx_mhz"])
        if pair["one_way_from"] or go is None or back is None:
            continue
        carriers.remove(go)
        carriers.remove(back)
        joint = {
            "polarisation": joint_polarisation(go.get("polarisation"), back.get("polarisation")),
            "bandwidth_mhz": greatest(go.get("bandwidth_mhz"), back.get("bandwidth_mhz")),
        }
        joined = back | go | {key: value for key, value in joint.items() if value}
        carriers.append(joined | {"b_tx_mhz": pair["b_tx_mhz"], "one_way_from": None})
    return carriers


def _one_way(carriers: list[Values], sender: Side, mhz: float) -> Values | None:
    for carrier in carriers:
        if carrier.get("one_way_from") == sender and carrier["a_tx_mhz"] == mhz:
            return carrier
    return None


def _carrier(stated: Values, known_carriers: list[Values], shows_one_end: bool) -> Values:
    alike = [each for each in known_carriers if _channel(each) == _channel(stated)]
    if not alike:
        return {"one_way_from": None} | stated
    known = max(alike, key=lambda each: each["polarisation"] == stated.get("polarisation"))
    carrier = dict(stated)
    # An export's row with one frequency does not say which way the carrier goes.
    carrier.setdefault("one_way_from", known["one_way_from"])
    for key, value in stated.items():
        if _says_the_same(key, value, known[key]):
            carrier[key] = known[key]
    # The end that the file does not show may be the one that occupies more spectrum.
    if shows_one_end:
        carrier["bandwidth_mhz"] = greatest(stated.get("bandwidth_mhz"), known["bandwidth_mhz"])
        if known["polarisation"] == Polarisation.HV:
            carrier["polarisation"] = Polarisation.HV
    return carrier


def _channel(carrier: Values) -> tuple[float, float]:
    return (carrier["a_tx_mhz"], carrier["b_tx_mhz"])
