"""The first page's form, which is read from the page's address."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import Visitor
from channels.catalogue import RadioFacts
from channels.catalogue.reference import reference_radio
from channels.design import End, LinkDesign
from channels.engineering.clearance import clearance_of
from channels.engineering.designs import Need, Tower
from channels.engineering.hop_path import LONGEST_HOP_KM, SHORTEST_HOP_KM, is_a_hop
from channels.models import RuleSet
from projects.filing.first_page.habits import Habits
from projects.filing.first_page.places import TowerPlace, find_place
from projects.filing.first_page.stated_link import (
    StatedLink,
    box_texts,
    quick_study_url,
    radio_texts,
)
from projects.filing.forms.base import DraftForm
from radio.terrain import Terrain
from stations import ranges
from stations.catalogue.picker import ModelPickerField
from stations.choices import Side, System
from stations.fields import NumberField
from stations.models import Radio
from stations.spelling import figure

_LONGEST_BOX = 2000  # a link to a map
# Unless its own limit is given. Any path is clear between towers that are tall enough.
TALLEST_TOWER_M = 100


class Question(DraftForm):
    """Two towers and a capacity. Without a capacity, it asks only which channels are free."""

    capacity_mbps = NumberField(
        ranges.CAPACITY_MBPS,
        unit="Mbit/s",
        in_thousands=True,
        label=gettext_lazy("Capacity (Mbit/s)"),
        required=False,
    )
    availability_percent = NumberField(
        ranges.AVAILABILITY_PERCENT,
        unit="%",
        label=gettext_lazy("Availability (%)"),
        help_text=gettext_lazy("If empty, the rule set's target."),
        required=False,
    )
    rule_set = forms.ModelChoiceField(
        RuleSet.objects.offered_for_study(),
        label=gettext_lazy("Rule set"),
        to_field_name="slug",
        empty_label=gettext_lazy("The first that works"),
        required=False,
    )

    def __init__(self, texts: Mapping[str, str], *, user: Visitor, needs_both: bool) -> None:
        """`needs_both` makes an empty box an error. It is none while someone is still typing."""
        self.user, self.needs_both = user, needs_both
        self.habits = Habits(user)
        self.places: dict[Side, TowerPlace] = {}
        self.stated: StatedLink | None = None
        texts = {**box_texts(texts), **texts}
        texts |= radio_texts(texts)
        if "radio" not in texts and self.habits.radio:
            texts["radio"] = str(self.habits.radio.pk)
        super().__init__(texts)
        for side in Side:
            self._add_tower_fields(side)
        operators = self.habits.operators
        self.fields["radio"] = ModelPickerField(
            Radio,
            operator_id=operators[0].pk if len(operators) == 1 else None,
            system=System.DIGITAL,
            label=_("Radio"),
            empty_label=_("Reference radio"),
            required=False,
        )

    def clean(self) -> None:
        for side in Side:
            self._find_place(side)
        radio = self.value("radio")
        if radio and not radio.capacity_mbps and self.asks_for_designs:
            self.add_error("radio", _("Choose a digital radio whose capacity the catalogue gives."))
        if not self.has_both_towers:
            return
        if not is_a_hop(self.hop):
            self.add_error("b", _not_a_hop(self.hop))
        if not self.asks_for_designs:
            self._read_stated_link()

    @property
    def has_both_towers(self) -> bool:
        return len(self.places) == len(Side)

    @property
    def asks_for_designs(self) -> bool:
        return self.value("capacity_mbps") is not None

    @property
    def rule_set_or_default(self) -> RuleSet:
        return self.value("rule_set") or RuleSet.objects.default()

    @property
    def hop(self) -> LinkDesign:
        return LinkDesign(a=self._end(Side.A), b=self._end(Side.B))

    def max_heights_m(self, terrain: Terrain) -> dict[Side, float | None]:
        """How high each antenna may go, if its height was left empty."""
        survey = clearance_of(self.hop, terrain)
        # With no terrain an antenna goes to its tower's very top.
        usual_m = TALLEST_TOWER_M if survey and survey.least else None
        return {side: self.value(f"{side}_max_height_m") or usual_m for side in Side}

    @property
    def leaves_a_height_empty(self) -> bool:
        return any(self.value(f"{side}_height_m") is None for side in Side)

    def need(self, terrain: Terrain) -> Need:
        max_heights_m = self.max_heights_m(terrain)
        towers = {}
        for side in Side:
            towers[side] = Tower(
                end=self._end(side),
                max_height_m=max_heights_m[side],
                max_diameter_m=self.value(f"{side}_max_diameter_m"),
            )
        radio = self.value("radio")
        return Need(
            a=towers[Side.A],
            b=towers[Side.B],
            capacity_mbps=self.value("capacity_mbps"),
            availability_percent=self.value("availability_percent"),
            radio=RadioFacts.of(radio) if radio else reference_radio(),
            service=self.habits.service,
        )

    def url_stating(self, design: LinkDesign, rule_set: RuleSet, **more_query: str) -> str:
        """The address of a study of this link, with the boxes that a link does not state."""
        kept = {}
        for side in Side:
            for name in (f"{side}_max_height_m", f"{side}_max_diameter_m"):
                if self.data.get(name):
                    kept[name] = self.data[name]
        if "radio" in self.data:
            kept["radio"] = self.data["radio"]
        return quick_study_url(design, rule_set, **kept, **more_query)

    def towers(self) -> list[dict[str, Any]]:
        """Each tower's fields, for the page."""
        towers = []
        for side in Side:
            limits = ("max_height_m", "max_diameter_m", "ground_m", "loss_db")
            towers.append(
                {
                    "side": side,
                    "place": self.places.get(side),
                    "box": self[side.value],
                    "height": self[f"{side}_height_m"],
                    "folded": [self[f"{side}_{name}"] for name in limits],
                }
            )
        return towers

    def has_folded_errors(self) -> bool:
        in_sight = {"a", "b", "a_height_m", "b_height_m", "capacity_mbps"}
        return any(name in self.fields and name not in in_sight for name in self.errors)

    def _add_tower_fields(self, side: Side) -> None:
        at = {"side": side.label}
        self.fields[side.value] = forms.CharField(
            label=_("Tower %(side)s") % at, max_length=_LONGEST_BOX, required=False
        )
        figures = {
            "height_m": (ranges.HEIGHT_M, "m", _("Height at %(side)s (m)")),
            "max_height_m": (ranges.HEIGHT_M, "m", _("Highest mount at %(side)s (m)")),
            "max_diameter_m": (ranges.DIAMETER_M, "m", _("Largest dish at %(side)s (m)")),
            "ground_m": (ranges.GROUND_M, "m", _("Ground altitude at %(side)s (m)")),
            "loss_db": (ranges.LOSS_DB, "dB", _("Line loss at %(side)s (dB)")),
        }
        for name, (allowed, unit, label) in figures.items():
            field = NumberField(allowed, unit=unit, label=label % at, required=False)
            self.fields[f"{side}_{name}"] = field

    def _find_place(self, side: Side) -> None:
        text = self.value(side.value)
        if text:
            try:
                self.places[side] = find_place(text, self.user)
            except forms.ValidationError as error:
                self.add_error(side.value, error)
        elif self.needs_both and side.value not in self.errors:
            self.add_error(side.value, _("Paste its position, type a town, or click the map."))

    def _end(self, side: Side) -> End:
        end = self.places[side].end
        if self.value(f"{side}_ground_m") is not None:
            end = replace(end, ground_m=self.value(f"{side}_ground_m"))
        return replace(
            end, height_m=self.value(f"{side}_height_m"), loss_db=self.value(f"{side}_loss_db")
        )

    def _read_stated_link(self) -> None:
        self.stated = StatedLink(self.data, self.hop, self.rule_set_or_default)
        for field in self.stated.form:
            if field.errors and field.name not in self.fields:
                self.add_error(None, f"{field.label}: {field.errors[0]}")


def _not_a_hop(hop: LinkDesign) -> str:
    distance_km = hop.distance_km or 0
    if distance_km < SHORTEST_HOP_KM:
        return _("The two sites are in the same place.")
    message = _("The towers are %(km)s km apart, and a hop has at most %(most)s km.")
    figures = {"km": figure(distance_km), "most": figure(LONGEST_HOP_KM)}
    return f"{message % figures} {_('Look for a lost minus sign: south and west are negative.')}"
