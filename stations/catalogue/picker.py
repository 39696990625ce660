"""A form field that picks one antenna or radio out of thousands.

It renders a short `<select>`, which static/js/model-picker.js turns into a combobox that searches
as one types. Without JavaScript, a box under the list takes the words to look for.
"""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from stations.choices import System
from stations.models import Antenna, Radio
from stations.models.catalogue import CatalogueQuerySet
from stations.spelling import figure, fold

LISTED = 20
_SEARCH_MARK = "?"  # begins a value that is words to look for, and not a model's id


def offered(
    catalogue: type[Antenna] | type[Radio], operator_id: int | None, system: str = ""
) -> CatalogueQuerySet:
    """The models that an operator may pick, its own proposals first."""
    items: Any = catalogue.objects.offered_to(operator_id).order_by(
        "accepted", "manufacturer", "model"
    )
    if catalogue is Antenna:
        return items.defer("pattern")
    if system in System.values:
        return items.filter(system=system)
    return items


def as_id(value: object) -> int | None:
    if re.fullmatch(r"[0-9]{1,18}", str(value)):
        return int(str(value))
    return None


def figures_of(item: Antenna | Radio) -> str:
    """What tells a model from its namesakes: `1.2 m · 40.4 dBi`, or `Digital · 28/56 MHz`."""
    figures = []
    if isinstance(item, Radio):
        bandwidths = "/".join(figure(mhz, 3) for mhz in item.bandwidths_mhz)
        figures += [str(item.get_system_display()), f"{bandwidths} MHz"]
    else:
        if item.diameter_m:
            figures.append(f"{figure(item.diameter_m, 2)} m")
        figures.append(f"{figure(item.gain_dbi, 1)} dBi")
    if not item.accepted:
        figures.append(_("proposed"))
    return " · ".join(figures)


class ModelPicker(forms.Select):
    def __init__(self, items: CatalogueQuerySet, search_url: str, empty_label: str) -> None:
        super().__init__()
        self.items = items
        self.search_url = search_url
        self.empty_label = empty_label
        self._read: dict[int, Antenna | Radio | None] = {}

    def __deepcopy__(self, memo: dict[int, Any]) -> "ModelPicker":
        copied = super().__deepcopy__(memo)
        copied._read = {}  # a field declared on a form's class outlives the request
        return copied

    def item(self, value: object) -> Any:
        """The offered model with this id, or `None`. It is read once."""
        pk = as_id(value)
        if pk is None:
            return None
        if pk not in self._read:
            self._read[pk] = self.items.filter(pk=pk).first()
        return self._read[pk]

    def matches(self, value: object) -> list[Antenna | Radio]:
        """The first few models that have the value's words, or the first few of all."""
        return list(self.items.matching(_words_in(value))[:LISTED])

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        words = str(data.get(f"{name}_words", "")).strip()
        if words:
            return _SEARCH_MARK + words
        return data.get(name)

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        listed = self.matches(value)
        chosen = self.item(value)
        if _words_in(value):
            chosen = _only_one_meant(listed, _words_in(value))
        if chosen and chosen not in listed:
            listed.insert(0, chosen)
        context = {
            "name": name,
            "attrs": forms.utils.flatatt(self.build_attrs(self.attrs, attrs)),
            "options": [(item, figures_of(item)) for item in listed],
            "chosen": chosen,
            "empty_label": self.empty_label,
            "search_url": self.search_url,
        }
        return render_to_string("stations/catalogue/picker.html", context)


class ModelPickerField(forms.Field):
    """Cleans to an `Antenna` or a `Radio`, in one query. Its initial value is a model or an id.

    The page must include stations/catalogue/picker_assets.html.
    """

    widget: ModelPicker

    def __init__(
        self,
        catalogue: type[Antenna] | type[Radio],
        *,
        operator_id: int | None = None,
        system: str = "",
        empty_label: str = "",
        **kwargs: Any,
    ) -> None:
        query = urlencode({"operator": operator_id or "", "system": system})
        address = reverse(f"stations:search_{catalogue._meta.model_name}s")
        widget = ModelPicker(
            offered(catalogue, operator_id, system),
            f"{address}?{query}",
            empty_label or _("Choose from the catalogue"),
        )
        super().__init__(widget=widget, **kwargs)

    def item(self, pk: object) -> Any:
        """The offered model with this id, or `None`. Cleaning and rendering share the read."""
        return self.widget.item(pk)

    def prepare_value(self, value: Any) -> Any:
        return getattr(value, "pk", value)

    def has_changed(self, initial: Any, data: Any) -> bool:
        return str(self.prepare_value(initial) or "") != str(data or "")

    def to_python(self, value: Any) -> Antenna | Radio | None:
        if value in self.empty_values:
            return None
        if _words_in(value):
            return self._found_by(value)
        item = self.item(self.prepare_value(value))
        if item is None:
            raise forms.ValidationError(_("That model is not in the catalogue. Choose another."))
        return item

    def _found_by(self, value: str) -> Antenna | Radio:
        matches = self.widget.matches(value)
        if not matches:
            raise forms.ValidationError(_("No model matches that search."))
        item = _only_one_meant(matches, _words_in(value))
        if item is None:
            raise forms.ValidationError(_("Several models match. Choose one from the list."))
        return item


def _words_in(value: object) -> str:
    if isinstance(value, str) and value.startswith(_SEARCH_MARK):
        return value.removeprefix(_SEARCH_MARK)
    return ""


def _only_one_meant(matches: list[Antenna | Radio], words: str) -> Antenna | Radio | None:
    """The only match, or the only one whose whole name was typed."""
    if len(matches) > 1:
        matches = [item for item in matches if fold(words) in (fold(str(item)), fold(item.model))]
    if len(matches) == 1:
        return matches[0]
    return None
