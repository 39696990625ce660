"""An operator proposes a model that the catalogue lacks (clause 4)."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from stations import ranges
from stations.catalogue.homologation import check_certificate, parse_homologation
from stations.catalogue.mode_rows import RadioWithModesForm
from stations.choices import AntennaClass
from stations.fields import DateField, NumberField
from stations.models import Antenna, Radio
from stations.ranges import Range


class ProposedModelForm(forms.ModelForm):
    use_required_attribute = False

    homologation = forms.CharField(
        label=_("Homologation number"), help_text=_("As in 03079-12-00324."), max_length=40
    )
    homologated_until = DateField(
        label=_("Valid until (optional)"),
        help_text=_("Leave empty if the certificate has no end date."),
        required=False,
    )
    certificate = forms.FileField(
        label=_("Certificate"),
        help_text=_("A PDF of up to 10 MB. The reviewer checks it with the project."),
        widget=forms.FileInput({"accept": ".pdf"}),
        validators=[check_certificate],
    )

    def clean_homologation(self) -> str:
        return parse_homologation(self.cleaned_data["homologation"])

    def propose(self, operator_id: int) -> Any:
        """Save the model as the operator's proposal. A form sent twice saves it once."""
        values = dict(self.cleaned_data, accepted=False, proposed_by_id=operator_id)
        certificate = values.pop("certificate")
        if values.pop("modes", None) is not None:
            values["modes_json"] = self.instance.modes_json
        catalogue = type(self.instance).objects
        already_proposed = catalogue.filter(**values).first()
        return already_proposed or catalogue.create(**values, certificate=certificate)


class ProposedAntennaForm(ProposedModelForm):
    gain_dbi = NumberField(ranges.GAIN_DBI, unit="dBi", label=_("Gain (dBi)"))
    diameter_m = NumberField(
        ranges.DIAMETER_M, unit="m", label=_("Diameter (m, optional)"), required=False
    )
    beamwidth_deg = NumberField(
        ranges.BEAMWIDTH_DEG,
        unit="°",
        label=_("Horizontal beamwidth (°, optional)"),
        required=False,
    )

    antenna_class = forms.TypedChoiceField(
        label=_("ETSI class (optional)"),
        help_text=_("With its class or its ratio, studies credit the antenna's real directivity."),
        choices=[("", _("Not stated")), *AntennaClass.choices],
        coerce=int,
        empty_value=None,
        required=False,
    )
    front_to_back_db = NumberField(
        ranges.FRONT_TO_BACK_DB,
        unit="dB",
        label=_("Front-to-back ratio (dB, optional)"),
        required=False,
    )

    class Meta:
        model = Antenna
        fields = [
            "manufacturer",
            "model",
            "gain_dbi",
            "diameter_m",
            "beamwidth_deg",
            "antenna_class",
            "front_to_back_db",
            "directional",
            "homologation",
            "homologated_until",
            "certificate",
        ]


class ProposedRadioForm(RadioWithModesForm, ProposedModelForm):
    bandwidth_mhz = NumberField(ranges.BANDWIDTH_MHZ, unit="MHz", label=_("Bandwidth (MHz)"))
    min_power_dbm = NumberField(ranges.POWER_DBM, unit="dBm", label=_("Least power (dBm)"))
    max_power_dbm = NumberField(ranges.POWER_DBM, unit="dBm", label=_("Greatest power (dBm)"))
    threshold_dbm = NumberField(
        ranges.THRESHOLD_DBM, unit="dBm", label=_("Receiver threshold (dBm)")
    )
    capacity_mbps = NumberField(
        ranges.CAPACITY_MBPS, unit="Mbit/s", label=_("Capacity (Mbit/s, optional)"), required=False
    )
    duplex_mhz = NumberField(
        Range(1, 1000), unit="MHz", whole=True, label=_("Duplex spacing (MHz)"), initial=530
    )

    class Meta:
        model = Radio
        fields = [
            "manufacturer",
            "model",
            "system",
            "min_power_dbm",
            "duplex_mhz",
            "modes",
            "bandwidth_mhz",
            "capacity_mbps",
            "threshold_dbm",
            "max_power_dbm",
            "homologation",
            "homologated_until",
            "certificate",
        ]
