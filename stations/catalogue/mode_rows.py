"""A radio's modes in a form, a row each. static/js/mode-rows.js adds rows and takes pasted ones."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from stations import ranges
from stations.choices import System
from stations.fields import NumberField
from stations.modes import MOST_MODES, MOST_MODULATION_LETTERS, Mode
from stations.tables.problems import Complaint

# The radio's own fields, which are its only mode unless it has a table of them.
ONLY_MODE_FIELDS = ("bandwidth_mhz", "capacity_mbps", "threshold_dbm", "max_power_dbm")

_CELLS: dict[str, forms.Field] = {
    "bandwidth_mhz": NumberField(ranges.BANDWIDTH_MHZ, unit="MHz", label=_("Bandwidth (MHz)")),
    "modulation": forms.CharField(max_length=MOST_MODULATION_LETTERS, label=_("Modulation")),
    "capacity_mbps": NumberField(ranges.CAPACITY_MBPS, unit="Mbit/s", label=_("Capacity (Mbit/s)")),
    "threshold_dbm": NumberField(ranges.THRESHOLD_DBM, unit="dBm", label=_("Threshold (dBm)")),
    "max_power_dbm": NumberField(ranges.POWER_DBM, unit="dBm", label=_("Greatest power (dBm)")),
}
_LEAST_ROWS = 6
_SPARE_ROWS = 2

Texts = dict[str, str]  # one row as it is typed, by the keys of `_CELLS`


class ModeRows(forms.Widget):
    use_fieldset = True
    faulty: frozenset[tuple[int, str]] = frozenset()  # the row number and key of each bad cell

    class Media:
        css = {"all": ["css/modes.css"]}
        js = ["js/mode-rows.js"]

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> list[Texts]:
        """The rows down to the last that is filled. Empty ones count, so that numbers hold."""
        rows = []
        for number in range(1, MOST_MODES + 1):
            rows.append({key: data.get(f"{name}-{number}-{key}", "").strip() for key in _CELLS})
        while rows and not any(rows[-1].values()):
            rows.pop()
        return rows

    def id_for_label(self, id_: str) -> str:
        return ""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        typed: list[Texts] = value or []
        shown = min(max(len(typed) + _SPARE_ROWS, _LEAST_ROWS), MOST_MODES)
        rows = []
        for number, texts in enumerate(typed + [{}] * (shown - len(typed)), start=1):
            cells = []
            for key, field in _CELLS.items():
                cell = {"key": key, "label": field.label, "text": texts.get(key, "")}
                cells.append(cell | {"is_faulty": (number, key) in self.faulty})
            rows.append(cells)
        context = {
            "name": name,
            "attrs": self.build_attrs(self.attrs, attrs),
            "rows": rows,
            "most": MOST_MODES,
        }
        return render_to_string("stations/catalogue/mode_rows.html", context)


class ModesField(forms.Field):
    """Cleans to the modes by their row numbers. An empty bandwidth is that of the row above."""

    widget: Any = ModeRows

    def prepare_value(self, value: Any) -> list[Texts]:
        rows = []
        for row in value or []:
            if isinstance(row, Mode):
                row = {key: cell.prepare_value(getattr(row, key)) for key, cell in _CELLS.items()}
            rows.append(row)
        return rows

    def has_changed(self, initial: Any, data: Any) -> bool:
        return self.prepare_value(initial) != data

    def clean(self, value: list[Texts]) -> dict[int, Mode]:
        modes: dict[int, Mode] = {}
        errors = []
        bandwidth = ""
        for number, texts in enumerate(value, start=1):
            if not any(texts.values()):
                continue
            bandwidth = texts["bandwidth_mhz"] or bandwidth
            values = {}
            for key, text in (texts | {"bandwidth_mhz": bandwidth}).items():
                try:
                    values[key] = _CELLS[key].clean(text)
                except forms.ValidationError as error:
                    errors.append(self.fault(number, key, error.messages[0]))
            if len(values) == len(_CELLS):
                modes[number] = Mode(**values)
        errors += self._repeats(modes)
        if errors:
            raise forms.ValidationError(errors)
        return modes

    def fault(self, number: int, key: str, message: Any) -> str:
        """Mark a cell as wrong, and return the message with its row and column."""
        self.widget.faulty |= {(number, key)}
        return str(Complaint(message, number, str(_CELLS[key].label)))

    def _repeats(self, modes: dict[int, Mode]) -> list[str]:
        errors = []
        first_rows: dict[tuple[float, str], int] = {}
        for number, mode in modes.items():
            first = first_rows.setdefault(mode.identity, number)
            if first != number:
                message = _("Row %(row)d has the same bandwidth and modulation.") % {"row": first}
                errors.append(self.fault(number, "modulation", message))
        return errors


class RadioWithModesForm(forms.ModelForm):
    """A radio's form, which takes either a table of modes or the figures of its only mode."""

    modes = ModesField(
        label=_("Modes"),
        required=False,
        help_text=_(
            "A row for each bandwidth and modulation of the data sheet, with the capacity of one "
            "carrier in one polarisation. An empty bandwidth is that of the row above."
        ),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["modes"] = self.instance.modes
        # The table may give them, so it is `clean` that asks for those still missing.
        self.needed = [name for name in ONLY_MODE_FIELDS if self.fields[name].required]
        for name in ONLY_MODE_FIELDS:
            self.fields[name].required = False
            if self.instance.modes_json:
                self.initial[name] = None

    def clean(self) -> dict[str, Any]:
        super().clean()
        values = self.cleaned_data
        if "modes" not in values:
            return values
        self.instance.modes = values["modes"].values()
        if values["modes"]:
            for name in ONLY_MODE_FIELDS:
                values[name] = getattr(self.instance, name)
            self._check_modes(values["modes"])
        for name in self.needed:
            if name in values and values[name] is None:
                self.add_error(name, _("Give this figure, or fill in the table of modes."))
        return values

    def _check_modes(self, modes: dict[int, Mode]) -> None:
        if self.cleaned_data.get("system") == System.ANALOG:
            self.add_error("modes", _("An analog radio has no table of modes."))
        least_dbm = self.cleaned_data.get("min_power_dbm")
        field: Any = self.fields["modes"]
        for number, mode in modes.items():
            if least_dbm is not None and mode.max_power_dbm < least_dbm:
                message = _("The least power is above the greatest.")
                self.add_error("modes", field.fault(number, "max_power_dbm", message))
