"""Reads a catalogue's table as models, gathering the rows of a radio's modes."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import IO, Any

from django.utils.translation import gettext as _

from stations.catalogue.tables import LAYOUTS, Catalogue
from stations.choices import System
from stations.models import Antenna, Radio
from stations.modes import MOST_MODES, Mode
from stations.spelling import fold
from stations.tables.reading import Row, read_table

_NAME_KEYS = ("manufacturer", "model")
_MODE_KEYS = tuple(field.name for field in fields(Mode))

Name = tuple[str, str]


@dataclass(frozen=True)
class StatedModel:
    row: Row  # its first
    values: dict[str, Any]
    modes: tuple[Mode, ...] = ()


class CatalogueTable:
    """A file's models. Faults are gathered in `reading`, whose `check` raises them all."""

    def __init__(self, catalogue: Catalogue, file: IO[bytes]) -> None:
        self.catalogue = catalogue
        self.reading = read_table(file, LAYOUTS[catalogue])
        self.models: dict[Name, StatedModel] = {}
        if self.reading.table.problems:
            return
        for name, rows in self._rows_by_model().items():
            if _are_modes(rows):
                stated = self._radio_with_modes(rows)
            else:
                stated = self._model_of_one_row(rows)
            if not any(row.faulty for row in rows):
                self.models[name] = stated

    def applied_to(self, listed: Iterable[Antenna | Radio]) -> list[tuple[Row, Antenna | Radio]]:
        """Each stated model, unsaved: a new one, or the listed one with the table's values."""
        known = {_name(item.manufacturer, item.model): item for item in listed}
        items = []
        for name, stated in self.models.items():
            item = known.get(name) or self.catalogue()
            if isinstance(item, Radio):
                self._apply_to_radio(stated, item)
            else:
                _apply(stated.values, item)
            items.append((stated.row, item))
        return items

    def _rows_by_model(self) -> dict[Name, list[Row]]:
        rows_by_model: dict[Name, list[Row]] = {}
        above = Row(0)
        for row in self.reading.rows:
            if row.has("modulation") and above.has("modulation"):
                _continue_from(above, row)
            above = row
            if self._require(row, *_NAME_KEYS):
                name = _name(row.values["manufacturer"], row.values["model"])
                rows_by_model.setdefault(name, []).append(row)
        return rows_by_model

    def _model_of_one_row(self, rows: list[Row]) -> StatedModel:
        first = rows[0]
        if first.has("modulation") and not first.has("system"):
            first.values["system"] = System.DIGITAL
        required = [column.key for column in LAYOUTS[self.catalogue].columns if column.required]
        self._require(first, *required)
        for row in rows[1:]:
            if not (first.faulty or row.faulty) and row.values != first.values:
                self._contradicts(row, "model", first)
        values = dict(first.values)
        values.pop("modulation", None)
        return StatedModel(first, values)

    def _radio_with_modes(self, rows: list[Row]) -> StatedModel:
        first = rows[0]
        values = self._values_of_the_radio(rows)
        if not any(row.has("min_power_dbm") for row in rows):
            self._require(first, "min_power_dbm")
        if values["system"] == System.ANALOG:
            self.reading.complain(first, "modulation", _("An analog radio has no table of modes."))
        modes = self._modes(rows, values.get("min_power_dbm"))
        if len(modes) > MOST_MODES:
            message = _("A radio has at most %(most)d modes.") % {"most": MOST_MODES}
            self.reading.complain(first, "model", message)
        return StatedModel(first, values, modes)

    def _values_of_the_radio(self, rows: list[Row]) -> dict[str, Any]:
        """What is not a mode's: any row may state it, and those that do must agree."""
        values: dict[str, Any] = {"system": System.DIGITAL}
        stated_in: dict[str, Row] = {}
        for row in rows:
            for key, value in row.values.items():
                if key in _MODE_KEYS or value is None:
                    continue
                if key not in stated_in:
                    stated_in[key], values[key] = row, value
                elif value != values[key] and key not in _NAME_KEYS:
                    self._contradicts(row, key, stated_in[key])
        return values

    def _modes(self, rows: list[Row], least_power_dbm: float | None) -> tuple[Mode, ...]:
        found: dict[tuple[float, str], tuple[Row, Mode]] = {}
        for row in rows:
            if not self._require(row, *_MODE_KEYS):
                continue
            mode = Mode(**{key: row.values[key] for key in _MODE_KEYS})
            earlier_row, earlier = found.setdefault(mode.identity, (row, mode))
            if earlier != mode:
                message = _("Row %(row)d has the same bandwidth and modulation.")
                self.reading.complain(row, "modulation", message % {"row": earlier_row.number})
            if least_power_dbm is not None and mode.max_power_dbm < least_power_dbm:
                self._powers_out_of_order(row)
        return tuple(mode for _row, mode in found.values())

    def _apply_to_radio(self, stated: StatedModel, radio: Radio) -> None:
        _apply(stated.values, radio)
        if stated.modes:
            radio.modes = stated.modes
        elif radio.modes_json:
            self._check_modes_still_fit(stated, radio)
        elif radio.min_power_dbm > radio.max_power_dbm:
            self._powers_out_of_order(stated.row)

    def _check_modes_still_fit(self, stated: StatedModel, radio: Radio) -> None:
        """A row with no modulation keeps a radio's modes, so it must not contradict them."""
        modes = radio.modes
        of_the_modes = Radio()
        of_the_modes.modes = modes
        fits = radio.system == System.DIGITAL
        fits &= all(mode.max_power_dbm >= radio.min_power_dbm for mode in modes)
        for key in stated.values.keys() & _MODE_KEYS:
            fits &= getattr(radio, key) == getattr(of_the_modes, key)
        if not fits:
            message = _(
                "This radio has a table of modes. Give a row for each, with its modulation."
            )
            self.reading.complain(stated.row, "model", message)

    def _require(self, row: Row, *keys: str) -> bool:
        """Complain of each of these cells that is empty. Returns whether all have values."""
        for key in keys:
            if not row.has(key):
                self.reading.complain(row, key, _("A value is needed here."))
        return all(row.values.get(key) is not None for key in keys)

    def _contradicts(self, row: Row, key: str, earlier: Row) -> None:
        message = _("Row %(row)d gives other values for this model.")
        self.reading.complain(row, key, message % {"row": earlier.number})

    def _powers_out_of_order(self, row: Row) -> None:
        self.reading.complain(row, "max_power_dbm", _("The least power is above the greatest."))


def _name(manufacturer: str, model: str) -> Name:
    # A model's punctuation may matter: 1.2 and 1-2, or a final +.
    return fold(manufacturer), " ".join(model.casefold().split())


def _continue_from(above: Row, row: Row) -> None:
    """A data sheet writes the maker, the model and the bandwidth once for a block of modes."""
    for key in (*_NAME_KEYS, "bandwidth_mhz"):
        if key not in above.values:
            return
        if not row.has(key):
            row.values[key] = above.values[key]
        elif row.values.get(key) != above.values[key]:
            return  # another block begins, and takes nothing more from the last


def _are_modes(rows: list[Row]) -> bool:
    """A lone row that names a modulation but no capacity, such as FM, is not a table of modes."""
    if not any(row.has("modulation") for row in rows):
        return False
    first = rows[0]
    if any(row.values != first.values for row in rows):
        return True
    return first.has("capacity_mbps") and first.values.get("system") != System.ANALOG


def _apply(values: dict[str, Any], item: Antenna | Radio) -> None:
    """A listed model keeps the spelling of its name. A cell that says "unknown" clears a value."""
    for key, value in values.items():
        if item.pk and key in _NAME_KEYS:
            continue
        if value is None:
            value = item._meta.get_field(key).get_default()  # type: ignore[union-attr]
        setattr(item, key, value)
