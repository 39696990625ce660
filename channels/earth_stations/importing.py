"""Imports a table of earth stations. Like any import, it records facts and studies nothing."""

from dataclasses import dataclass, replace
from typing import IO, Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from channels.earth_stations import writing
from channels.earth_stations.checks import faults_of
from channels.earth_stations.design import EarthStationDesign
from channels.earth_stations.table import EARTH_STATION_TABLE, changed_keys, values_of
from channels.earth_stations.writing import EarthStationEntry
from channels.imports.report import EARTH_STATION_TOTALS, Item, Outcome, Report
from channels.models import EarthStation, EarthStationEvent, EarthStationVersion
from channels.register.lock import lock_band
from stations.ground import is_same_ground
from stations.spelling import format_number, quoted
from stations.tables.header import open_table
from stations.tables.reading import Reading, Row

Kind = EarthStationEvent.Kind


@dataclass(frozen=True)
class EarthStationFile:
    """A table that has been read. Its faults are raised by `import_table`, with the rest."""

    reading: Reading
    report: Report


def read_table(file: IO[bytes]) -> EarthStationFile:
    with open_table(file, EARTH_STATION_TABLE) as table:
        reading = Reading(table)
    _check_references(reading)
    report = Report(counts=dict.fromkeys(EARTH_STATION_TOTALS, 0))
    report.note_remarks(reading.remarks)
    report.count(Outcome.ROWS, len(reading.rows) + report[Outcome.OUT_OF_BAND])
    return EarthStationFile(reading, report)


@transaction.atomic
def import_table(
    *, file: EarthStationFile, name: str, actor: User | None = None, dry_run: bool = False
) -> Report:
    """Write what the file changes, or in a dry run only report it. Raises `Unreadable`.

    A row is checked together with the values that it leaves as they are in the register.
    """
    if not dry_run:
        lock_band(patiently=True)
    reading, report = file.reading, file.report
    last_versions = {}
    for version in EarthStationVersion.objects.last_of_each_station().for_lists():
        last_versions[version.station.reference] = version
    removed_ids = _removed_by_staff()

    entries = []
    for row in reading.rows:
        if row.faulty or not all(map(row.has, ("reference", "holder", "lat", "lon"))):
            continue
        reference = row.values["reference"]
        last = last_versions.get(reference)
        current = last if last and last.valid_to is None else None
        design = _design_in(row, current)
        for key, message in faults_of(design).items():
            reading.complain(row, key, message)

        station = last.station if last else EarthStation(reference=reference)
        entry = EarthStationEntry(station, row.values["holder"], design)
        changes = _changes(current, entry) if current else ""
        if station.pk in removed_ids:
            report.note(Outcome.EARTH_STATION_GONE, Item(reference, row.number))
        elif current is None:
            report.count(Outcome.EARTH_STATION_ADDED)
            entries.append(entry)
        elif changes:
            report.note(Outcome.EARTH_STATION_UPDATED, Item(reference, row.number, changes))
            entries.append(entry)
        else:
            report.count(Outcome.EARTH_STATION_UNCHANGED)
    reading.check()
    if not dry_run:
        writing.write(entries=entries, kind=Kind.IMPORTED, actor=actor, document=name[-255:])
    return report


def _check_references(reading: Reading) -> None:
    first_rows: dict[str, int] = {}
    for row in reading.rows:
        reference = row.values.get("reference")
        if reference and first_rows.setdefault(reference, row.number) != row.number:
            message = _(
                "Row %(row)d already has the reference %(reference)s. Each dish and each range "
                "needs a reference of its own."
            )
            figures = {"row": first_rows[reference], "reference": quoted(reference)}
            reading.complain(row, "reference", message % figures)


def _removed_by_staff() -> set[int]:
    events = EarthStationEvent.objects.of_versions().order_by("pk")
    last_kinds = dict(events.values_list("station", "kind"))
    return {station_id for station_id, kind in last_kinds.items() if kind == Kind.REMOVED}


def _design_in(row: Row, current: EarthStationVersion | None) -> EarthStationDesign:
    """An empty cell keeps the current value, unless the row's other values outdate it."""
    given = dict(row.values)
    del given["reference"], given["holder"]
    if current is None:
        return EarthStationDesign(**given)
    if given.get("satellite_lon_deg") is not None:
        given.setdefault("min_elevation_deg", None)
    if given.get("min_elevation_deg") is not None:
        given.setdefault("satellite_lon_deg", None)
    before = EarthStationDesign.of(current)
    design = replace(before, **given)
    if "ground_m" not in given and not is_same_ground(design.position, before.position):
        return replace(design, ground_m=None)
    return design


def _changes(current: EarthStationVersion, entry: EarthStationEntry) -> str:
    """As `height_m 5 → 8; noise_k – → 110`."""
    before = values_of(current)
    after = before | {"holder": entry.holder} | vars(entry.design)
    changes = []
    for key in changed_keys(before, after):
        changes.append(f"{key} {_shown(before[key])} → {_shown(after[key])}")
    return "; ".join(changes)


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return format_number(value, decimal_mark=".")
    return value or "–"
