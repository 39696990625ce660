"""Finds the links that a table lists twice: once for each direction, or simply repeated."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import product

from channels.imports.report import Item, Outcome, Report
from channels.imports.statements import Statement, same
from channels.register.link_values import Values, mirrored, sent_frequencies
from stations.spelling import fold

Square = tuple[int, int]

_SQUARE_DEG = 1e-3
# About 30 m. The two directions are often typed apart, and rounded to a second or to four decimals.
_SAME_SITE_DEG = 3e-4
_MOST_COMPARED = 200  # links on one path: several times what the band has room for
_DUPLEX_SPACINGS_MHZ = (530, 490)  # the usual ones, in order of preference
_FREQUENCIES = ("a_tx_mhz", "b_tx_mhz", "one_way_from")
_GREATER_STANDS = ("a_power_dbm", "b_power_dbm", "bandwidth_mhz")  # the more cautious value


def runs_backwards(link: Values, other: Values) -> bool:
    """Whether each one's end A is the other's end B."""
    is_reversed = _is_at(link, "a", other, "b") and _is_at(link, "b", other, "a")
    return is_reversed and _offset_deg(link, "a", other, "b") < _offset_deg(link, "a", other, "a")


def add_other_direction(carriers: list[Values], turned: Values) -> list[str]:
    """Adds a carrier that was listed from the far end, and has been mirrored. If it is one that
    is there already, or the return of one, they become one. Returns the values that differed."""
    partner = _partner(carriers, turned)
    if partner is None:
        carriers.append(turned)
        return []
    turned = dict(turned)
    sender = turned.pop("one_way_from", None)
    if sender and partner.get("one_way_from") != sender:
        partner[f"{sender}_tx_mhz"] = turned[f"{sender}_tx_mhz"]
        partner.pop("one_way_from", None)
    for key in _FREQUENCIES:
        turned.pop(key, None)
    return _complete(partner, turned)


def join_directions(
    statements: list[Statement], report: Report, registered: Container[str] = ()
) -> list[Statement]:
    """The statements, with each that is an earlier one seen from its far end joined to that one.

    Two links whose references are both `registered` stay two, since a table removes no link.
    """
    kept = []
    by_square: defaultdict[Square, list[Statement]] = defaultdict(list)
    for statement in statements:
        if not _has_both_ends(statement.link):
            kept.append(statement)
            continue
        neighbours = list(_neighbours(by_square, statement.link))
        first = _listed_backwards(statement, neighbours)
        if first and not (first.reference in registered and statement.reference in registered):
            _join(first, statement, report, keep_second=statement.reference in registered)
            continue
        if repeated := next((each for each in neighbours if _repeats(statement, each)), None):
            detail = f"= {repeated.reference or repeated.row}"
            report.note(Outcome.REPEAT, Item(statement.reference, statement.row, detail))
        by_square[_middle(statement.link)].append(statement)
        kept.append(statement)
    return kept


def _join(first: Statement, second: Statement, report: Report, keep_second: bool) -> None:
    reference = second.reference
    if keep_second:  # the register knows the link by that one
        first.reference, reference = second.reference, first.reference
    link = {key: value for key, value in mirrored(second.link).items() if key != "holder"}
    for key in ("a_lat", "a_lon", "b_lat", "b_lon", "b_azimuth_deg"):
        link.pop(key, None)
    differences = _complete(first.link, link)
    for carrier in second.carriers:
        differences += add_other_direction(first.carriers, mirrored(carrier))
    detail = "; ".join([f"→ {first.reference or first.row}", *differences])
    report.note(Outcome.OTHER_DIRECTION, Item(reference, second.row, detail))


def _complete(values: Values, more: Values) -> list[str]:
    """Fills in what `values` lacks. Returns, as `key kept ≠ other`, where the two disagree."""
    differences = []
    for key, value in more.items():
        known = values.get(key)
        if known is None:
            values[key] = value
        elif value is not None and not same(known, value):
            if key in _GREATER_STANDS and value > known:
                known, value = value, known
                values[key] = known
            differences.append(f"{key} {known} ≠ {value}")
    return differences


def _listed_backwards(statement: Statement, neighbours: list[Statement]) -> Statement | None:
    """The earlier link of the same holder that has a partner for each of this one's carriers."""
    holder = fold(statement.link.get("holder") or "")
    best, best_rank = None, 0
    for earlier in neighbours:
        if not runs_backwards(statement.link, earlier.link):
            continue
        if fold(earlier.link.get("holder") or "") != holder:
            continue
        ranks = []
        for carrier in map(mirrored, statement.carriers):
            ranks.append(max(_rank(known, carrier) for known in earlier.carriers))
        if min(ranks) > best_rank:
            best, best_rank = earlier, min(ranks)
    return best


def _partner(carriers: list[Values], turned: Values) -> Values | None:
    best = max(carriers, key=lambda known: _rank(known, turned), default=None)
    return best if best is not None and _rank(best, turned) else None


def _rank(known: Values, turned: Values) -> int:
    """How surely two carriers are one: 0 if they cannot be."""
    polarisations = {known.get("polarisation"), turned.get("polarisation")} - {None}
    if len(polarisations) > 1:
        return 0
    if all(same(known.get(key), turned.get(key)) for key in _FREQUENCIES):
        return 2 + len(_DUPLEX_SPACINGS_MHZ)
    senders = {known.get("one_way_from"), turned.get("one_way_from")}
    if None in senders or len(senders) == 1:
        return 0
    spacing_mhz = round(abs(known["a_tx_mhz"] - turned["a_tx_mhz"]), 3)
    if spacing_mhz in _DUPLEX_SPACINGS_MHZ:
        return 1 + len(_DUPLEX_SPACINGS_MHZ) - _DUPLEX_SPACINGS_MHZ.index(spacing_mhz)
    return 1 if spacing_mhz else 0


def _repeats(statement: Statement, earlier: Statement) -> bool:
    """Whether both use one frequency on one path."""
    carriers = statement.carriers
    if runs_backwards(statement.link, earlier.link):
        carriers = [mirrored(carrier) for carrier in carriers]
    elif not all(_is_at(statement.link, end, earlier.link, end) for end in "ab"):
        return False
    for carrier in carriers:
        for known in earlier.carriers:
            if _share_a_frequency(known, carrier):
                return True
    return False


def _share_a_frequency(one: Values, other: Values) -> bool:
    """Whether one end sends the same in both. Two hops that await frequencies count as well."""
    if "a_tx_mhz" not in one and "a_tx_mhz" not in other:
        return True
    one, other = sent_frequencies(one), sent_frequencies(other)
    return any(one.get(key) and same(one[key], other.get(key)) for key in ("a_tx_mhz", "b_tx_mhz"))


def _has_both_ends(link: Values) -> bool:
    return all(link.get(key) is not None for key in ("a_lat", "a_lon", "b_lat", "b_lon"))


def _offset_deg(link: Values, end: str, other: Values, other_end: str) -> float:
    offsets = []
    for axis in ("lat", "lon"):
        here, there = link.get(f"{end}_{axis}"), other.get(f"{other_end}_{axis}")
        offsets.append(math.inf if here is None or there is None else abs(here - there))
    return max(offsets)


def _is_at(link: Values, end: str, other: Values, other_end: str) -> bool:
    return _offset_deg(link, end, other, other_end) <= _SAME_SITE_DEG


def _middle(link: Values) -> Square:
    """The square that holds the middle of the path, which is the same in both directions."""
    lat, lon = (link["a_lat"] + link["b_lat"]) / 2, (link["a_lon"] + link["b_lon"]) / 2
    return round(lat / _SQUARE_DEG), round(lon / _SQUARE_DEG)


def _neighbours(by_square: dict[Square, list[Statement]], link: Values) -> Iterator[Statement]:
    y, x = _middle(link)
    for square in product((y, y - 1, y + 1), (x, x - 1, x + 1)):
        if square in by_square:
            yield from by_square[square][:_MOST_COMPARED]
