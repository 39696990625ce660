"""Fictional links for tests. The default hop runs 11 km due north, near Campinas."""

from dataclasses import replace

from channels import register
from channels.choices import Polarisation
from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from channels.models import RegisterEvent
from stations.choices import Service, System
from stations.models import Antenna, Link, Radio

SOUTH = End(name="Torre Sul", lat=-22.9, lon=-47.0, height_m=40, gain_dbi=40.4, loss_db=1)
NORTH = replace(SOUTH, name="Torre Norte", lat=-22.8)
DIGITAL = Equipment(
    system=System.DIGITAL, bandwidth_mhz=40, a_power_dbm=20, b_power_dbm=20, capacity_mbps=34
)
ANALOG = Equipment(
    system=System.ANALOG,
    bandwidth_mhz=20,
    a_power_dbm=20,
    b_power_dbm=20,
    voice_channels=960,
    deviation_khz=200,
)


def carrier(go_mhz=10735, polarisation="HV", go_from="a"):
    low, high = float(go_mhz), go_mhz + 530.0
    a_tx_mhz, b_tx_mhz = (low, high) if go_from == "a" else (high, low)
    return Carrier(a_tx_mhz=a_tx_mhz, b_tx_mhz=b_tx_mhz, polarisation=Polarisation(polarisation))


def hop(*carriers, a=SOUTH, b=NORTH, equipment=DIGITAL):
    system = RadioSystem(equipment=equipment, carriers=carriers)
    return LinkDesign(a=a, b=b, systems=(system,), service=Service.PUBLIC_CORRESPONDENCE)


def antenna(**values):
    values = {"model": "A-12", "gain_dbi": 40.4, "diameter_m": 1.2, "beamwidth_deg": 1.6} | values
    return _catalogued(Antenna, values)


def radio(**values):
    values = {
        "model": "R-34",
        "system": System.DIGITAL,
        "bandwidth_mhz": 40,
        "capacity_mbps": 34,
        "min_power_dbm": 0,
        "max_power_dbm": 30,
        "threshold_dbm": -75,
    } | values
    return _catalogued(Radio, values)


def _catalogued(table, values):
    values = {"manufacturer": "Fictícia", "homologation": "000010100001"} | values
    return table.objects.get_or_create(**values)[0]


def equipped(design):
    """The same design with homologated antennas and radios from the catalogue."""
    dish = antenna().pk

    def with_radio(system):
        equipment = system.equipment
        model = radio(
            model=f"R-{equipment.system}-{equipment.bandwidth_mhz}",
            system=equipment.system,
            bandwidth_mhz=equipment.bandwidth_mhz,
        )
        return replace(system, equipment=replace(equipment, radio_id=model.pk))

    return replace(
        design,
        a=replace(design.a, antenna_id=dish),
        b=replace(design.b, antenna_id=dish),
        systems=tuple(map(with_radio, design.systems)),
    )


def licensed(
    design=None, *, reference=None, operator=None, licence_ends_on=None, holder="Titular Fictícia"
):
    """Put a link in the register, as an import would."""
    link = Link(
        reference=reference or f"L{Link.objects.count() + 1:03}",
        holder=operator.name if operator else holder,
        operator=operator,
        source=Link.Source.TABLE,
    )
    entry = register.Entry(link, design or hop(carrier()), licence_ends_on)
    register.write(entries=[entry], kind=RegisterEvent.Kind.IMPORTED, actor=None)
    return link
