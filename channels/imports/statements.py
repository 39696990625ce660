"""What a file says of a link, and how that is laid over what the register knows."""

import math
from dataclasses import dataclass, field
from typing import Any

from channels.design import LinkDesign
from channels.register.link_values import Values, frequencies_text, join, mirrored, split
from stations.spelling import format_number

_CHANNEL = ["a_tx_mhz", "b_tx_mhz", "one_way_from"]


@dataclass(slots=True)
class Statement:
    """A value that is absent is one that the file lacks. None says that it is unknown."""

    reference: str
    row: int
    link: Values
    carriers: list[Values]
    absorbs: list[str] = field(default_factory=list)  # references of links that are part of it


def overlay(statement: Statement, licence: Values, design: LinkDesign) -> tuple[Values, LinkDesign]:
    """The licence and design after the import. The file's carriers replace the link's."""
    link, carriers = split(design)
    if _lists_ends_reversed(statement.link, link):
        link, carriers = mirrored(link), [mirrored(carrier) for carrier in carriers]
    link = _over(licence | link, statement.link)
    dropped = [
        old
        for old in carriers
        if not any(_agree(old, stated, _CHANNEL) for stated in statement.carriers)
    ]
    completed = [
        each for stated in statement.carriers for each in _complete(stated, carriers, dropped)
    ]
    return {key: link[key] for key in licence}, join(link, completed)


def differences(before: tuple[Values, LinkDesign], after: tuple[Values, LinkDesign]) -> str:
    """By column, as `a_height_m 30 → 45`. Empty if there is none."""
    (old_link, old_carriers), (new_link, new_carriers) = split(before[1]), split(after[1])
    changes = _changes(before[0] | old_link, after[0] | new_link)
    dropped = [carrier for carrier in old_carriers if carrier not in new_carriers]
    for carrier in (carrier for carrier in new_carriers if carrier not in old_carriers):
        earlier = next(
            (old for old in dropped if frequencies_text(old) == frequencies_text(carrier)), None
        )
        if earlier:
            dropped.remove(earlier)
            changes.append(f"{frequencies_text(carrier)}: {', '.join(_changes(earlier, carrier))}")
        else:
            changes.append(f"+ {frequencies_text(carrier)}")
    return "; ".join(changes + [f"− {frequencies_text(carrier)}" for carrier in dropped])


def same(one: Any, other: Any) -> bool:
    """A workbook keeps 15 digits, so a number that has been through one may differ in the last."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-13, abs_tol=1e-12)
    return one == other or (one is None and other is False) or (one is False and other is None)


def _over(old: Values, stated: Values) -> Values:
    return old | {key: new for key, new in stated.items() if not same(old.get(key), new)}


def _agree(old: Values, stated: Values, keys: list[str]) -> bool:
    return all(same(old[key], stated.get(key)) for key in keys)


def _complete(stated: Values, old: list[Values], dropped: list[Values]) -> list[Values]:
    """The registered carriers that a row describes or, if it describes none, the row itself
    with whatever those that it replaces agree on. A pair that is only added inherits nothing."""

    def agreeing(keys: list[str]) -> list[Values]:
        return [each for each in old if _agree(each, stated, keys)]

    if described := agreeing([*_CHANNEL, *stated]):
        return described
    relatives = (
        agreeing([*_CHANNEL, "polarisation"])
        or agreeing(_CHANNEL)
        or [each | {"auxiliary": False, "one_way_from": None} for each in dropped]
    )
    shared = {
        key: value
        for key, value in (relatives[0] if relatives else {}).items()
        if all(each[key] == value for each in relatives)
    }
    return [_over(shared, stated)]


def _lists_ends_reversed(stated: Values, link: Values) -> bool:
    def at(stated_end: str, end: str) -> bool:
        return all(
            same(stated.get(f"{stated_end}_{axis}", math.nan), link[f"{end}_{axis}"])
            for axis in ("lat", "lon")
        )

    return not at("a", "a") and (at("a", "b") or at("b", "a"))


def _changes(old: Values, new: Values) -> list[str]:
    return [
        f"{key} {_shown(old[key])} → {_shown(value)}"
        for key, value in new.items()
        if old[key] != value
    ]


def _shown(value: object) -> str:
    if isinstance(value, float):
        return format_number(value, decimal_mark=".")
    return "—" if value in (None, "") else str(value)
