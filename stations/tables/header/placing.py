"""Decides which column of a file gives each value, where several headings have a claim to it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from stations.spelling.units import Unit
from stations.tables.layout import Layout
from stations.tables.layout.vocabulary import Meaning, Part, part_named

_PIECES = (Part.MINUTES, Part.SECONDS, Part.HEMISPHERE)


@dataclass(frozen=True)
class _Heading:
    place: int
    part: Part
    unit: Unit | None


class Placement:
    """Places count a row's cells from 0. Every mapping here goes by the column's key."""

    def __init__(self, layout: Layout, headings: Sequence[str]) -> None:
        self.places: dict[str, int] = {}
        self.units: dict[str, Unit] = {}
        self.pieces: dict[str, dict[Part, int]] = {}  # a coordinate's minutes, seconds, hemisphere
        self.south_or_west: set[str] = set()  # coordinates whose heading says so
        self.zones: dict[str, int] = {}  # UTM's, by the latitude's key
        self.other_ends: dict[str, int] = {}  # the same value, given again for the other end
        self.clashes: list[tuple[int, int]] = []

        found = _headings_by_key(layout, headings)
        for key, candidates in found.items():
            self._place(key, candidates)
        for lat, lon in layout.positions:
            self._place_grid(lat, lon, found)
            self._place_zone(lat, found)

        used = {*self.places.values(), *self.zones.values(), *self.other_ends.values()}
        for pieces in self.pieces.values():
            used.update(pieces.values())
        self.ignored = [place for place, text in enumerate(headings) if text and place not in used]

    def _place(self, key: str, candidates: list[_Heading]) -> None:
        """A heading in the column's own unit comes first, then any other that holds the value."""
        wholes = _of(candidates, Part.WHOLE, Part.DEGREES)
        plain = [each for each in wholes if each.unit is None]
        pieces = _of(candidates, *_PIECES)
        minutes = _of(pieces, Part.MINUTES)
        ends = _of(candidates, Part.AT_ONE_END)
        if len(plain) == 2 and minutes:  # decimal degrees, and the same again in pieces
            self._take(key, max(plain, key=lambda each: abs(each.place + 1 - minutes[0].place)))
        elif wholes:
            self._take(key, *(plain or wholes[:1]))
            self._take_pieces(key, pieces)
        elif ends:
            self._take(key, ends[0])
            if len(ends) > 1 and ends[1].unit == ends[0].unit:
                self.other_ends[key] = ends[1].place
        elif candidates[0].part in (Part.SOUTH_OR_WEST, Part.SECONDS):  # as in "Latitude (S)"
            self._take(key, candidates[0])
            self._take_pieces(key, _of(candidates[1:], *_PIECES))
            self.south_or_west.add(key)

    def _take(self, key: str, first: _Heading, *rivals: _Heading) -> None:
        self.places[key] = first.place
        if first.unit:
            self.units[key] = first.unit
        self.clashes += [(first.place, rival.place) for rival in rivals]

    def _take_pieces(self, key: str, pieces: list[_Heading]) -> None:
        has_minutes = bool(_of(pieces, Part.MINUTES))
        for piece in pieces:
            part = piece.part
            if part == Part.SECONDS and not has_minutes:  # "S" is then the south
                part = Part.HEMISPHERE
            first = self.pieces.setdefault(key, {}).setdefault(part, piece.place)
            if first != piece.place:
                self.clashes.append((first, piece.place))

    def _place_grid(self, lat: str, lon: str, found: dict[str, list[_Heading]]) -> None:
        """Headings as short as "E" and "N" count only together, and for want of better ones."""
        northings = _of(found.get(lat, []), Part.GRID)
        eastings = _of(found.get(lon, []), Part.GRID)
        if northings and eastings and lat not in self.places and lon not in self.places:
            self._take(lat, *northings)
            self._take(lon, *eastings)

    def _place_zone(self, lat: str, found: dict[str, list[_Heading]]) -> None:
        zones = _of(found.get(lat, []), Part.ZONE)
        for candidates in found.values():
            zones += _of(candidates, Part.SHARED_ZONE)
        if zones and lat in self.places:
            self.zones[lat] = zones[0].place


def _of(headings: list[_Heading], *parts: Part) -> list[_Heading]:
    return [heading for heading in headings if heading.part in parts]


def _headings_by_key(layout: Layout, headings: Sequence[str]) -> dict[str, list[_Heading]]:
    found = defaultdict(list)
    previous: Meaning | None = None
    for place, text in enumerate(headings):
        meaning = layout.vocabulary.meaning_of(text) if text else None
        if text and not meaning and previous and previous.column.is_coordinate:
            part = part_named(text)  # a bare "Min" belongs to the coordinate before it
            meaning = Meaning(previous.column, part) if part else None
        if meaning:
            found[meaning.column.key].append(_Heading(place, meaning.part, meaning.unit))
        previous = meaning
    return dict(found)
