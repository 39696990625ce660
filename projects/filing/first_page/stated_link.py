"""A link whose equipment and channels an address states, in the fields of the step pages."""

from collections.abc import Mapping
from itertools import product

from django.urls import reverse

from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign
from channels.models import RuleSet
from channels.pictures.band_strip import carrier_key
from projects.filing.forms.equipment import EquipmentForm, Traffic
from stations.choices import Side
from stations.spelling import format_number

# What an address may ask of the channel picker, and a new question keeps.
PICKER_QUERY = ("carriers", "both")


class StatedLink:
    """The hop, with the antennas, radios and channels of the address. All may be left out."""

    def __init__(self, texts: Mapping[str, str], hop: LinkDesign, rule_set: RuleSet) -> None:
        self.texts = texts
        self.form = EquipmentForm(
            {**texts, "s0_traffic": texts.get("s0_traffic") or Traffic.DIGITAL},
            design=hop,
            operator_id=None,
        )
        self.form.is_valid()
        chosen = _read_carriers(texts.get("chosen", ""), rule_set)
        self.design = self.form.applied().with_carriers(0, chosen)

    def readable_texts(self) -> dict[str, str]:
        """The parts of the address that state it, without those that could not be read."""
        texts = {}
        for name in (*self.form.fields, "chosen", *PICKER_QUERY):
            if self.texts.get(name) and name not in self.form.errors:
                texts[name] = self.texts[name]
        return texts


def box_texts(texts: Mapping[str, str]) -> dict[str, str]:
    """The towers' boxes, for an address that gives `a_lat`, `a_lon` and `a_name` instead."""
    boxes = {}
    for side in Side:
        lat, lon, name = (texts.get(f"{side}_{part}", "") for part in ("lat", "lon", "name"))
        if lat or lon:
            position = f"{lat}; {lon}"
            boxes[side.value] = f"{name} ({position})" if name else position
    return boxes


def radio_texts(texts: Mapping[str, str]) -> dict[str, str]:
    """Keep the radio's box and the stated digital radio the same. The box has the last word."""
    is_digital = (texts.get("s0_traffic") or Traffic.DIGITAL) == Traffic.DIGITAL
    if not (is_digital and texts.get("s0_radio")):
        return {}
    if "radio" not in texts:
        return {"radio": texts["s0_radio"]}
    if texts["radio"] == texts["s0_radio"]:
        return {}
    # The figures of one radio are not those of another.
    return {"s0_radio": texts["radio"], "s0_bandwidth_mhz": "", "s0_capacity_mbps": ""}


def quick_study_url(design: LinkDesign, rule_set: RuleSet, **more_query: str) -> str:
    """The address that states this link under this rule set."""
    query = {"rule_set": rule_set.slug, **more_query}
    for side, name in product(Side, ("lat", "lon", "ground_m")):
        number = getattr(design.end(side), name)
        if number is not None:
            query[f"{side}_{name}"] = format_number(number)
    for side in Side:
        if design.end(side).name:
            query[f"{side}_name"] = design.end(side).name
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
