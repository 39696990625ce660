"""Reads hops: the link table's columns, with frequencies optional and stations known by name."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import IO

from django.utils.translation import gettext as _

from accounts.models import Operator
from channels.design import RadioSystem
from channels.imports.directions import join_directions
from channels.imports.report import Report
from channels.imports.statements import Statement
from channels.imports.table import gather
from channels.register import link_table
from channels.register.link_table import LINK_TABLE, CatalogueNames
from channels.register.link_values import Values, equipment_of, join
from channels.study import RouteHop
from stations import own, ranges
from stations.choices import Side, System
from stations.models import Antenna, Radio
from stations.spelling import fold, quoted
from stations.tables import columns, limits
from stations.tables.cells import Count
from stations.tables.layout import Column, Layout
from stations.tables.problems import Unreadable
from stations.tables.reading import Reading, Row, read_table

CARRIERS = Column(
    "carriers",
    "Portadoras",
    "Carriers",
    Count(ranges.Range(1, 12)),
    "número de portadoras, number of carriers",
)
_FOR_BOTH_ENDS = [
    link_table.ANTENNA,
    link_table.HEIGHT,
    columns.GAIN,
    link_table.LOSS,
    link_table.POWER,
]
_FROM_RADIO = ("system", "bandwidth_mhz", "duplex_mhz", "capacity_mbps", "voice_channels")


def _end_columns(side: Side) -> Iterator[Column]:
    yield columns.NAME.at(side)
    for column in (columns.LAT, columns.LON):
        yield replace(column.at(side), unless=f"{side}_name")
    for column in (columns.GROUND, *_FOR_BOTH_ENDS):
        yield column.at(side)


# What the template offers. The table itself also takes whatever a project's export holds.
HOP_TEMPLATE = Layout(
    [
        *(column for side in Side for column in _end_columns(side)),
        link_table.RADIO,
        columns.SYSTEM,
        columns.BANDWIDTH,
        columns.CAPACITY,
        CARRIERS,
        link_table.POLARISATION,
    ],
    most_rows=limits.HOP_ROWS,
)
HOP_TABLE = Layout(
    [
        *HOP_TEMPLATE.columns,
        *_FOR_BOTH_ENDS,
        *(replace(link_table.TX, required=False).at(side) for side in Side),
        *(
            replace(column, required=False)
            for column in LINK_TABLE.columns
            if column.key not in HOP_TEMPLATE.by_key and not column.key.endswith("tx_mhz")
        ),
    ],
    most_rows=limits.HOP_ROWS,
)


def read_hops(
    file: IO[bytes], *, operator: Operator, defaults: Values, report: Report
) -> list[RouteHop]:
    """A hop that already has its frequencies wants no carriers. Raises `Unreadable`."""
    reading = read_table(file, HOP_TABLE)
    sites = _Sites(operator, reading.rows)
    for row in reading.rows:
        for column in _FOR_BOTH_ENDS:
            if (value := row.values.pop(column.key, None)) is not None:
                row.values = {f"{side}_{column.key}": value for side in Side} | row.values
        for side in Side:
            sites.locate(row, side, reading)
        _check(row, reading)
    statements = gather(reading, CatalogueNames(operator.pk), report)
    reading.check()
    statements = join_directions(statements, report)
    _check_size(statements)
    antennas = Antenna.objects.offered_to(operator.pk).defer("pattern").in_bulk()
    radios = Radio.objects.offered_to(operator.pk).in_bulk()
    return [_hop(each, defaults, antennas, radios) for each in statements]


class _Sites:
    """The operator's stations, and the positions that the file gives for each name."""

    def __init__(self, operator: Operator, rows: list[Row]) -> None:
        self.own = own.StationIndex(operator.stations.all())
        self.stated: defaultdict[str, dict[object, Values]] = defaultdict(dict)
        for row in rows:
            for side in Side:
                site = {key: row.values.get(f"{side}_{key}") for key in ("lat", "lon", "ground_m")}
                if site["lat"] is not None and site["lon"] is not None:
                    self.stated[self._name(row, side)].setdefault((site["lat"], site["lon"]), site)

    def locate(self, row: Row, side: Side, reading: Reading) -> None:
        name = self._name(row, side)
        if name and not (row.has(f"{side}_lat") or row.has(f"{side}_lon")):
            sites = [*self.stated[name].values()] or [*map(vars, self.own.named(name))]
            if len(sites) != 1:
                message = (
                    _("Several stations are named %(name)s. Give its coordinates.")
                    if sites
                    else _("You have no station named %(name)s. Give its coordinates.")
                )
                figures = {"name": quoted(row.values[f"{side}_name"])}
                reading.complain(row, f"{side}_name", message % figures)
                return
            _fill(row, side, sites[0])
        lat, lon = row.values.get(f"{side}_lat"), row.values.get(f"{side}_lon")
        if lat is None or lon is None:
            return
        if station := self.own.find(name, lat, lon):
            row.values |= {f"{side}_lat": station.lat, f"{side}_lon": station.lon}
            row.values |= {f"{side}_name": station.name, f"{side}_station_id": station.pk}
            _fill(row, side, vars(station))

    @staticmethod
    def _name(row: Row, side: Side) -> str:
        return fold(row.values.get(f"{side}_name", ""))


def _fill(row: Row, side: Side, site: Values) -> None:
    for key in ("lat", "lon", "ground_m"):
        if not row.has(f"{side}_{key}"):
            row.values[f"{side}_{key}"] = site[key]


def _check(row: Row, reading: Reading) -> None:
    if row.has("a_tx_mhz") != row.has("b_tx_mhz"):
        message = _("Give both ends' frequencies, or neither to have them proposed.")
        reading.complain(row, "b_tx_mhz" if row.has("a_tx_mhz") else "a_tx_mhz", message)
    a, b = ([row.values.get(f"{side}_{axis}") for axis in ("lat", "lon")] for side in Side)
    if None not in a and a == b:
        reading.complain(row, "b_lat", _("The two ends are on the same spot."))
    for side, position in zip(Side, (a, b), strict=True):
        if None in position and not (row.faulty or reading.table.problems):
            reading.complain(row, f"{side}_lat", _("Give both the latitude and the longitude."))


def _check_size(statements: list[Statement]) -> None:
    if len(statements) > limits.HOPS:
        message = _("The table has more than %(most)d hops. Split it into several files.")
        raise Unreadable.because(message, most=limits.HOPS)
    for statement in statements:
        if len(statement.carriers) > limits.ROWS_OF_A_HOP:
            message = _("The hop that starts here has more than %(most)d rows.")
            raise Unreadable.because(message, statement.row, most=limits.ROWS_OF_A_HOP)


def _hop(
    statement: Statement, defaults: Values, antennas: dict[int, Antenna], radios: dict[int, Radio]
) -> RouteHop:
    link = defaults | _known(statement.link)
    for side in Side:
        if antenna := antennas.get(link.get(f"{side}_antenna_id", 0)):
            link.setdefault(f"{side}_gain_dbi", antenna.gain_dbi)
    rows = []
    for stated in statement.carriers:
        radio = radios.get(stated.get("radio_id", 0))
        figures = {name: getattr(radio, name) for name in _FROM_RADIO} if radio else {}
        if radio and radio.modes:  # Its capacity depends on the mode, which is chosen for the hop.
            del figures["capacity_mbps"]
        row = defaults | figures | _known(stated)
        rows.append(row | {"system": System(row["system"])})
    design = join(link, [row for row in rows if "a_tx_mhz" in row])
    design = replace(
        design,
        a=replace(design.a, station_id=link.get("a_station_id")),
        b=replace(design.b, station_id=link.get("b_station_id")),
    )
    name = statement.reference or f"{design.a.name or 'A'} – {design.b.name or 'B'}"
    name = f"{name} ({statement.row})"
    wanting = [row for row in rows if "a_tx_mhz" not in row]
    if not wanting:
        return RouteHop(name, design, carriers=0)
    equipment = equipment_of(wanting[0])
    others = tuple(system for system in design.systems if system.equipment != equipment)
    alike = next((system for system in design.systems if system.equipment == equipment), None)
    design = replace(design, systems=(alike or RadioSystem(equipment=equipment), *others))
    carriers = link.get("carriers", len(wanting))
    return RouteHop(name, design, carriers=carriers, polarisation=wanting[0].get("polarisation"))


def _known(values: Values) -> Values:
    return {key: value for key, value in values.items() if value is not None}
