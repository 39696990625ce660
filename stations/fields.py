"""Form fields that take the same spellings as files do, and show what they can read back."""

from datetime import date
from typing import Any

from django import forms
from django.utils.formats import get_format
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from stations import spelling
from stations.ranges import Range
from stations.tables.cells.quantities import Number


class SpeltField(forms.Field):
    """A plain text input: a browser's number and date inputs silently drop what they dislike."""

    attrs: dict[str, Any] = {}

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def format(self, value: Any) -> str:
        raise NotImplementedError

    def to_python(self, value: Any) -> Any:
        text = (self.prepare_value(value) or "").strip()
        return self.parse(text) if text else None

    def prepare_value(self, value: Any) -> str | None:
        return value if value is None or isinstance(value, str) else self.format(value)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off", "spellcheck": "false"} | self.attrs | widget.attrs


class NumberField(SpeltField):
    """A float within a range, or an int if `whole`.

    The `unit` may be typed after it, or another that converts to it. With `in_thousands`, `1.000`
    is a thousand for a reader who writes it so, and is not refused for its two readings.
    """

    def __init__(
        self,
        allowed: Range,
        *,
        unit: str = "",
        whole: bool = False,
        in_thousands: bool = False,
        **kwargs: Any,
    ) -> None:
        self.allowed, self.unit, self.whole = allowed, unit, whole
        self.in_thousands = in_thousands
        if allowed.least >= 0:  # a phone's numeric keypad has no minus sign
            self.attrs = {"inputmode": "numeric" if whole else "decimal"}
        super().__init__(**kwargs)

    def parse(self, text: str) -> float:
        if self.whole:
            return spelling.parse_whole_number(text, self.allowed, unit=self.unit)
        readers_mark = get_format("DECIMAL_SEPARATOR")
        decimal_mark = readers_mark if self.in_thousands and readers_mark not in text else ""
        value = Number(self.allowed, self.unit).read(text, decimal_mark)
        if value is None:  # A table may say "unknown" in words, but a field is left empty.
            return spelling.parse_number(text, self.allowed)
        return value

    def format(self, value: float) -> str:
        return spelling.format_number(value, self.allowed)


class CoordinateField(SpeltField):
    axis: spelling.Axis

    def parse(self, text: str) -> float:
        return spelling.parse_coordinate(text, self.axis)

    def format(self, value: float) -> str:
        return spelling.format_number(value)


class LatitudeField(CoordinateField):
    axis = spelling.LATITUDE


class LongitudeField(CoordinateField):
    axis = spelling.LONGITUDE


class DateField(SpeltField):
    attrs = {"placeholder": _("dd/mm/yyyy")}

    def parse(self, text: str) -> date:
        return spelling.parse_date(text)

    def format(self, value: date) -> str:
        # In English, 01/02 would be read as January by some.
        return f"{value:%Y-%m-%d}" if get_language() == "en" else f"{value:%d/%m/%Y}"


def check_position(form: forms.BaseForm, lat: str = "lat", lon: str = "lon") -> None:
    """For a form's `clean`: puts an error on the latitude field if the two look swapped."""
    values = form.cleaned_data
    if values.get(lat) is not None and values.get(lon) is not None:
        try:
            spelling.check_not_swapped(values[lat], values[lon])
        except spelling.Misspelt as error:
            form.add_error(lat, error)
