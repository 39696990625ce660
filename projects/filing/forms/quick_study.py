"""The quick study's question: a link and a rule set, held in its forms or in its address."""

from collections.abc import Mapping
from itertools import product

from django.urls import reverse
from django.utils.translation import gettext as _

from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign
from channels.models import RuleSet
from channels.pictures.band_strip import carrier_key
from channels.rules.completeness import omissions
from channels.rules.findings import Problem
from projects.filing.forms.equipment import EquipmentForm, Traffic
from projects.filing.forms.project import RuleSetForm
from projects.filing.forms.stations import StationsForm
from stations.choices import Side

# A study assumes any other value that is missing.
_NEEDED_FOR_A_STUDY = (Problem.NO_POSITION, Problem.NO_SYSTEM)


class QuickQuestion:
    """The quick study's three forms, and the `design` and `rule_set` that could be read of them."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        default_rule_set = RuleSet.objects.default()
        texts = {"s0_traffic": Traffic.DIGITAL, "rule_set": default_rule_set.slug, **texts}

        self.rule_set_form = RuleSetForm(texts)
        self.rule_set_form.is_valid()
        self.rule_set: RuleSet = self.rule_set_form.value("rule_set") or default_rule_set

        self.stations_form = StationsForm(texts, design=LinkDesign(), operator_id=None)
        self.stations_form.is_valid()
        design = self.stations_form.applied()

        self.equipment_form = EquipmentForm(texts, design=design, operator_id=None)
        self.equipment_form.is_valid()
        design = self.equipment_form.applied()

        chosen = _read_carriers(texts.get("chosen", ""), self.rule_set)
        self.design = design.with_carriers(0, chosen)
        self.forms = (self.stations_form, self.equipment_form, self.rule_set_form)

    def validate(self) -> bool:
        """Whether the link can be studied. If not, the forms get errors that say why."""
        lacking = [found for found in omissions(self.design) if found.code in _NEEDED_FOR_A_STUDY]
        self.stations_form.report(lacking)
        self.equipment_form.report(lacking)
        if self.design.distance_km == 0:
            self.stations_form.add_error("b_lat", _("The two sites are in the same place."))
        return not any(form.errors for form in self.forms)


def quick_study_url(design: LinkDesign, rule_set: RuleSet, **more_query: str) -> str:
    """The address from which `QuickQuestion` reads this link and rule set back."""
    query = {"rule_set": rule_set.slug, **more_query}
    query |= StationsForm(design=design, operator_id=None).texts()
    query |= EquipmentForm(design=design, operator_id=None).texts()
    carrier_keys = [carrier_key(carrier) for _equipment, carrier in design.carriers()]
    if carrier_keys:
        query["chosen"] = "_".join(carrier_keys)
    return reverse("projects:quick_study", query=query)


def _read_carriers(joined_keys: str, rule_set: RuleSet) -> list[Carrier]:
    """The carriers that the address names, each once. Those off the plan are ignored."""
    on_plan = _carriers_by_key(rule_set)
    carriers = []
    for key in joined_keys.split("_"):
        if key in on_plan and on_plan[key] not in carriers:
            carriers.append(on_plan[key])
    return carriers


def _carriers_by_key(rule_set: RuleSet) -> dict[str, Carrier]:
    """Every pair of the plan, in both directions and every polarisation."""
    carriers = {}
    for pair, go_from, polarisation in product(rule_set.plan, Side, Polarisation):
        tx_mhz = {go_from: pair.go_mhz, go_from.other: pair.return_mhz}
        carrier = Carrier(
            a_tx_mhz=tx_mhz[Side.A],
            b_tx_mhz=tx_mhz[Side.B],
            polarisation=polarisation,
            auxiliary=pair.auxiliary,
        )
        carriers[carrier_key(carrier)] = carrier
    return carriers
