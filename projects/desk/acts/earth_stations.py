"""The forms with which staff enter an earth station, change it, and say whose it is."""

from dataclasses import fields
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from channels.earth_stations.checks import faults_of
from channels.earth_stations.design import ASSUMED, EarthStationDesign
from channels.earth_stations.table import EARTH_STATION_TABLE, values_of
from channels.models import EarthStation, EarthStationVersion
from projects.desk.acts.base import Act, reason_field, text_field
from projects.desk.acts.holdings import operator_field
from projects.keeping import earth_stations
from radio import band
from stations.fields import SpeltField, check_position
from stations.spelling import format_number
from stations.tables.cells import CellType

_DESIGN_KEYS = [field.name for field in fields(EarthStationDesign)]
_IF_EMPTY = ASSUMED | {"low_mhz": band.LOW_MHZ, "high_mhz": band.HIGH_MHZ}
_HINTS = {
    "lat": _("South and west are negative."),
    "ground_m": _("If empty, or left as it was when the station moves: the terrain's."),
    "satellite_lon_deg": _("For a dish fixed on a geostationary satellite. As −70 or 70 W."),
}


def label_of(key: str) -> str:
    """That of a version's column."""
    field: Any = EarthStationVersion._meta.get_field(key)
    return capfirst(str(field.verbose_name))


class CellField(SpeltField):
    """A number that is read as a table's cell is."""

    def __init__(self, kind: CellType, **kwargs: Any) -> None:
        self.kind = kind
        super().__init__(**kwargs)

    def parse(self, text: str) -> Any:
        return self.kind.read(text)

    def format(self, value: float) -> str:
        return format_number(value, getattr(self.kind, "allowed", None))


class DescribingAct(Act[Any]):
    """Asks for every value of a station."""

    style = "primary"

    holder = forms.CharField(label=_("Holder"), max_length=200)
    name = forms.CharField(label=_("Name"), max_length=200, required=False)
    reason = text_field(_("Reason"), _("It stays in the station's history."))

    def __init__(self, subject: Any, data: Any = None) -> None:
        super().__init__(subject, data)
        for column in EARTH_STATION_TABLE.columns:
            if column.key in ("reference", "holder", "name"):
                continue
            hint = _HINTS.get(column.key, "")
            if column.key in _IF_EMPTY:
                hint = _("If empty: %(value)g.") % {"value": _IF_EMPTY[column.key]}
            self.fields[column.key] = CellField(
                column.kind, label=label_of(column.key), help_text=hint, required=column.required
            )
        hint = _("For a dish that tracks or turns. With neither of the two: %(value)g°.")
        self.fields["min_elevation_deg"].help_text = hint % {"value": ASSUMED["min_elevation_deg"]}
        self.order_fields([*EARTH_STATION_TABLE.by_key, "reason"])

    def clean(self) -> None:
        check_position(self)
        if self.errors.keys().isdisjoint(_DESIGN_KEYS):
            for key, message in faults_of(self.design()).items():
                self.add_error(key, message)

    def design(self) -> EarthStationDesign:
        return EarthStationDesign(**{key: self.cleaned_data[key] for key in _DESIGN_KEYS})

    def arguments(self, actor: User) -> dict[str, Any]:
        values = {key: value for key, value in self.cleaned_data.items() if key not in _DESIGN_KEYS}
        return values | {"design": self.design(), "actor": actor}


class EnterEarthStation(DescribingAct):
    title = _("Enter an earth station")
    consequence = _("It is public, and every study protects it, as soon as it is entered.")
    done = _("The earth station is in the register. An audit shows the links that it hears.")

    reference = forms.CharField(label=_("Reference"), max_length=100)

    def perform(self, actor: User) -> None:
        self.subject = earth_stations.enter(**self.arguments(actor))


class ChangeEarthStation(DescribingAct):
    title = _("Change the earth station")
    consequence = _("This makes a new version. Its operator is told, and reads the reason.")
    done = _("The new version is in the register. An audit shows the links that it hears.")

    from_version = forms.IntegerField(widget=forms.HiddenInput, label=_("Version"))

    def __init__(self, subject: EarthStation, data: Any = None) -> None:
        super().__init__(subject, data)
        latest = subject.latest_version()
        self.initial = values_of(latest) | {"from_version": latest.number}

    def perform(self, actor: User) -> None:
        earth_stations.change(station=self.subject, **self.arguments(actor))


class HandingAct(Act[EarthStation]):
    """Acts on a station, which may take its holder's others with it."""

    whole_holder = forms.BooleanField(required=False)
    reason = reason_field()

    field_order = ["operator", "whole_holder", "reason"]

    def __init__(self, subject: EarthStation, data: Any = None) -> None:
        super().__init__(subject, data)
        self.latest = subject.latest_version()
        count = self._of_same_holder().count()
        if count > 1:
            label = _("All %(count)d earth stations of this holder")
            self.fields["whole_holder"].label = label % {"count": count}
        else:
            del self.fields["whole_holder"]

    def arguments(self, actor: User) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        stations = EarthStation.objects.filter(pk=self.subject.pk)
        if values.pop("whole_holder", False):
            stations = self._of_same_holder()
        return {"stations": stations, "actor": actor, **values}

    def _of_same_holder(self) -> QuerySet[EarthStation]:
        """Those with its holder's very name, and in the same account or in none."""
        named = EarthStationVersion.objects.current().filter(holder=self.latest.holder)
        return EarthStation.objects.filter(
            pk__in=named.values("station"), operator=self.subject.operator
        )


class GiveEarthStation(HandingAct):
    prefix = "give"
    title = _("Give to an operator")
    consequence = _("The operator is then notified of projects that affect it, and can object.")
    done = _("Given to the operator, which is being told.")
    style = "primary"

    operator = operator_field(_("Operator"))

    def is_offered(self, user: User) -> bool:
        return self.subject.operator_id is None and self.latest.valid_to is None

    def perform(self, actor: User) -> None:
        earth_stations.give(**self.arguments(actor))


class TakeEarthStationBack(HandingAct):
    prefix = "take-back"
    title = _("Take back from the operator")
    consequence = _("For a station that is in the wrong account. It stays protected.")
    done = _("Taken back from the operator, which is being told.")
    style = "danger"

    def is_offered(self, user: User) -> bool:
        is_held = self.subject.operator_id is not None and self.latest.valid_to is None
        return user.is_authority and is_held

    def perform(self, actor: User) -> None:
        earth_stations.take_back(**self.arguments(actor))


class RemoveEarthStation(Act[EarthStation]):
    prefix = "remove"
    title = _("Remove from the register")
    consequence = _("The station loses its protection at once. No import brings it back.")
    done = _("The earth station has left the register.")
    style = "danger"

    reason = reason_field()

    def is_offered(self, user: User) -> bool:
        return user.is_authority and self.subject.versions.current().exists()

    def perform(self, actor: User) -> None:
        earth_stations.remove(station=self.subject, actor=actor, **self.cleaned_data)
