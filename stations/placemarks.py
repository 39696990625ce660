"""Reads the pins of a KML or KMZ file. Paths, polygons and overlays are passed over."""

import re
from typing import IO
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl, Locator

from defusedxml import DefusedXmlException, sax
from django.utils.translation import gettext as _

from stations.spelling import Misspelt, check_not_swapped, quoted
from stations.tables import archives, columns, limits
from stations.tables.delimited import decode, wide_encoding
from stations.tables.problems import Complaint, Unreadable
from stations.tables.reading import Row

_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>\n]*\?>")
_COORDINATES = re.compile(r"([^,\s]+)\s*,\s*([^,\s]+)(\s*,\s*[^,\s]*)?")


def is_kml(file: IO[bytes]) -> bool:
    if archives.is_archive(file):
        return bool(archives.members(archives.open_archive(file), ".kml"))
    return _text(file.read(1000)).lstrip().startswith("<")


def read_placemarks(file: IO[bytes]) -> list[Row]:
    """A row for each pin, numbered by its line. Its altitude is the camera's or the ground's as
    Google models it, so only a `ground_m` among its data is taken for the ground."""
    pins = _Pins()
    for document in _documents(file):
        # It is decoded by now, whatever its declaration claims.
        text = _DECLARATION.sub(r"\1", _text(document))
        try:
            sax.parseString(text.encode(errors="replace"), pins)
        except SAXParseException as error:
            message = _("This is not valid KML. Save it again from Google Earth.")
            raise Unreadable.because(message, error.getLineNumber()) from error
        except DefusedXmlException as error:
            raise Unreadable.because(
                _("KML that declares XML entities is not accepted.")
            ) from error
    if pins.problems:
        raise Unreadable(*pins.problems)
    if not pins.rows:
        raise Unreadable.because(_("The file has no pins. Paths and polygons are not stations."))
    return pins.rows


def _documents(file: IO[bytes]) -> list[bytes]:
    if not archives.is_archive(file):
        return [file.read(limits.UNPACKED_KML_BYTES)]
    archive = archives.open_archive(file)
    packed = archives.members(archive, ".kml")
    archives.check_unpacked_size(packed, limits.UNPACKED_KML_BYTES)
    documents = []
    for member in packed:
        with archives.unpacking(archive, member, limits.UNPACKED_KML_BYTES) as stream:
            documents.append(stream.read(limits.UNPACKED_KML_BYTES))
    return documents


def _text(raw: bytes) -> str:
    encoding = wide_encoding(raw[:200])
    return raw.decode(encoding, errors="replace") if encoding else decode(raw)


class _Pins(ContentHandler):
    """Goes by local names: real files use prefixes that they never declare."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.problems: list[Complaint] = []
        self._path: list[str] = []
        self._characters: list[str] = []
        self._begin_placemark(0)

    def setDocumentLocator(self, locator: Locator) -> None:
        self._position = locator

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        local = name.rpartition(":")[2]
        self._path.append(attrs.get("name", "") if local == "Data" else local)
        self._characters = []
        if len(self._path) > limits.XML_DEPTH:
            message = _("The file's elements are nested more than %(most)d deep.")
            raise Unreadable.because(message, most=limits.XML_DEPTH)
        if local == "Placemark":
            self._begin_placemark(self._position.getLineNumber() or 0)

    def characters(self, content: str) -> None:
        self._characters.append(content)

    def endElement(self, name: str) -> None:
        match self._path[-2:]:
            case ["Placemark", "name"]:
                self._name = self._content()
            case ["Point", "coordinates"]:
                self._points.append(self._content())
            case ["ground_m", "value"]:
                self._ground = self._content()
            case [*_above, "Placemark"]:
                for point in self._points:
                    self._add(point)
                self._begin_placemark(0)
        self._path.pop()

    def _content(self) -> str:
        text, self._characters = "".join(self._characters), []
        return " ".join(text.split())

    def _begin_placemark(self, line: int) -> None:
        self._line, self._name, self._ground = line, "", ""
        self._points: list[str] = []

    def _add(self, point: str) -> None:
        if len(self.rows) + len(self.problems) == limits.STATION_ROWS:
            message = _("The file has more than %(most)d pins. Split it into several files.")
            raise Unreadable.because(message, most=limits.STATION_ROWS)
        try:
            if not (match := _COORDINATES.fullmatch(point)):
                raise Misspelt(_("%(text)s is not “longitude,latitude”."), text=quoted(point))
            lon, lat = columns.LON.kind.parse(match[1]), columns.LAT.kind.parse(match[2])
            check_not_swapped(lat, lon)
            values = {"name": columns.NAME.kind.read(self._name), "lat": lat, "lon": lon}
            if self._ground:
                values["ground_m"] = columns.GROUND.kind.read(self._ground, ".")
        except Misspelt as error:
            self.problems.append(
                Complaint(f"{quoted(self._name)}: {error.messages[0]}", self._line)
            )
        else:
            self.rows.append(Row(self._line, values))
