"""Reads the pins of a KML or KMZ file. Paths and polygons are passed over with a remark."""

import io
import re
from typing import IO
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl, Locator

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser
from django.utils.translation import gettext as _

from stations.spelling import Misspelt, check_not_swapped, quoted
from stations.tables import archives, columns, limits, markup
from stations.tables.problems import Complaint, Unreadable
from stations.tables.reading import Row
from stations.tables.reading.positions import remark_on_signs
from stations.tables.remarks import Remark, RemarkTopic

_ROOTS = ("kml", "Document", "Folder", "Placemark")
_PIECE_BYTES = 1 << 20
_LONGEST_TEXT = 10_000  # far more than a name or a point takes
_COORDINATES = re.compile(r"([^,\s]+)\s*,\s*([^,\s]+)(\s*,\s*[^,\s]*)?")


def is_kml(file: IO[bytes]) -> bool:
    if archives.is_archive(file):
        return bool(archives.members(archives.open_archive(file), ".kml"))
    return markup.first_element(file).rpartition(":")[2] in _ROOTS


def read_placemarks(file: IO[bytes]) -> tuple[list[Row], list[Remark]]:
    """A row for each pin, numbered by its line. Its altitude is the camera's or the ground's as
    Google models it, so only a `ground_m` among its data is taken for the ground."""
    pins = _Pins()
    for document in _documents(file):
        parser = _BufferingParser()
        parser.setContentHandler(pins)
        try:
            parser.parse(io.BytesIO(markup.as_utf8(document)))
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
    return pins.rows, pins.remarks


def _documents(file: IO[bytes]) -> list[bytes]:
    if not archives.is_archive(file):
        return [_read(file, limits.KML_TAGS)]
    archive = archives.open_archive(file)
    packed = archives.members(archive, ".kml")
    archives.check_unpacked_size(packed, limits.UNPACKED_KML_BYTES)
    documents = []
    tags_left = limits.KML_TAGS
    for member in packed:
        with archives.unpacking(archive, member, limits.UNPACKED_KML_BYTES) as stream:
            documents.append(_read(stream, tags_left))
        tags_left -= documents[-1].count(b"<")
    return documents


def _read(stream: IO[bytes], most_tags: int) -> bytes:
    """Counts the tags as they come, since a few kilobytes of KMZ can unpack to millions."""
    pieces, tags = [], 0
    while piece := stream.read(_PIECE_BYTES):
        pieces.append(piece)
        tags += piece.count(b"<")
        if tags > most_tags:
            message = _(
                "The file has more than %(most)d XML tags. Save only the folder with the pins."
            )
            raise Unreadable.because(message, most=limits.KML_TAGS)
    return b"".join(pieces)


class _BufferingParser(DefusedExpatParser):
    """Hands text over in large pieces, where expat would make a call for every line."""

    def reset(self) -> None:
        super().reset()
        self._parser.buffer_text = True


class _Pins(ContentHandler):
    """Goes by local names: real files use prefixes that they never declare."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.problems: list[Complaint] = []
        self.remarks: list[Remark] = []
        self._path: list[str] = []
        self._text = ""
        self._begin_placemark(0)

    def setDocumentLocator(self, locator: Locator) -> None:
        self._position = locator

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        local = name.rpartition(":")[2]
        self._path.append(attrs.get("name", "") if local == "Data" else local)
        self._text = ""
        if len(self._path) > limits.XML_DEPTH:
            message = _("The file's elements are nested more than %(most)d deep.")
            raise Unreadable.because(message, most=limits.XML_DEPTH)
        if local == "Placemark":
            self._begin_placemark(self._position.getLineNumber() or 0)

    def characters(self, content: str) -> None:
        if len(self._text) < _LONGEST_TEXT:
            self._text += content if self._text else content.lstrip()

    def endElement(self, name: str) -> None:
        match self._path[-2:]:
            case ["Placemark", "name"]:
                self._name = self._content()
            case ["Point", "coordinates"]:
                self._points.append(self._content())
            case ["ground_m", "value"]:
                self._ground = self._content()
            case [*_above, "Placemark"]:
                if self._line and not self._points:
                    self.remarks.append(
                        Remark(RemarkTopic.NOT_A_PIN, quoted(self._name), self._line)
                    )
                for point in self._points:
                    self._add(point)
                self._begin_placemark(0)
        self._path.pop()

    def _content(self) -> str:
        text, self._text = self._text, ""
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
            self.remarks += remark_on_signs(values["name"], self._line, [(lat, lon)])
