from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from channels.choices import Polarisation
from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from channels.study.context import OtherLink
from projects.filing.forms.base import DraftForm
from stations import ranges
from stations.fields import LatitudeField, LongitudeField, NumberField, check_position

_END_FIELDS = ("name", "lat", "lon", "azimuth_deg", "ground_m", "height_m", "gain_dbi")


class EmitterForm(DraftForm):
    """A transmitter that the register lacks (2.3.2): a terminal with no far end."""

    use_required_attribute = False

    name = forms.CharField(label=_("Name or description"), max_length=100)
    lat = LatitudeField(label=_("Latitude"))
    lon = LongitudeField(label=_("Longitude"))
    azimuth_deg = NumberField(ranges.AZIMUTH_DEG, unit="°", label=_("Azimuth (°)"))
    tx_mhz = NumberField(ranges.FREQUENCY_MHZ, unit="MHz", label=_("Transmits at (MHz)"))
    rx_mhz = NumberField(
        ranges.FREQUENCY_MHZ,
        unit="MHz",
        label=_("Receives at (MHz)"),
        help_text=_("Usually 530 MHz above or below the transmit frequency."),
    )
    polarisation = forms.TypedChoiceField(
        label=_("Polarisation"),
        choices=[("", _("Unknown")), *Polarisation.choices],
        coerce=Polarisation,
        empty_value=None,
        required=False,
    )
    bandwidth_mhz = NumberField(
        ranges.BANDWIDTH_MHZ, unit="MHz", label=_("Bandwidth (MHz)"), required=False
    )
    power_dbm = NumberField(ranges.POWER_DBM, unit="dBm", label=_("Power (dBm)"), required=False)
    gain_dbi = NumberField(ranges.GAIN_DBI, unit="dBi", label=_("Gain (dBi)"), required=False)
    height_m = NumberField(ranges.HEIGHT_M, unit="m", label=_("Antenna height (m)"), required=False)
    ground_m = NumberField(
        ranges.GROUND_M, unit="m", label=_("Ground altitude (m)"), required=False
    )

    def clean(self) -> None:
        check_position(self)

    def unread(self) -> dict[str, str]:
        """Every text in the form: none of it is a value until the emitter is added."""
        return self.texts()

    def emitter(self) -> OtherLink:
        """The emitter that the valid form describes, as a link with only its A end."""
        carrier = Carrier(
            a_tx_mhz=self.value("tx_mhz"),
            b_tx_mhz=self.value("rx_mhz"),
            polarisation=self.value("polarisation"),
        )
        equipment = Equipment(
            bandwidth_mhz=self.value("bandwidth_mhz"), a_power_dbm=self.value("power_dbm")
        )
        design = LinkDesign(
            a=End(**{name: self.value(name) for name in _END_FIELDS}),
            systems=(RadioSystem(equipment=equipment, carriers=(carrier,)),),
        )
        return OtherLink(self.value("name"), design)

    @classmethod
    def showing(cls, emitter: OtherLink) -> "EmitterForm":
        """A form filled in with a saved emitter."""
        initial: dict[str, Any] = {name: getattr(emitter.design.a, name) for name in _END_FIELDS}
        for equipment, carrier in emitter.design.carriers():
            initial |= {
                "tx_mhz": carrier.a_tx_mhz,
                "rx_mhz": carrier.b_tx_mhz,
                "polarisation": carrier.polarisation,
                "bandwidth_mhz": equipment.bandwidth_mhz,
                "power_dbm": equipment.a_power_dbm,
            }
        return cls(initial=initial)
