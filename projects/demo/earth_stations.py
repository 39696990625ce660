"""Invented earth stations, out of reach of the demo's open projects and of its example."""

from accounts.demo import Cast
from channels.earth_stations import writing
from channels.earth_stations.design import EarthStationDesign
from channels.earth_stations.writing import EarthStationEntry
from channels.models import EarthStation, EarthStationEvent

HOLDER = "Satélites Imaginários"

# The first two are among the links of Manaus, where a study and the audit find them.
DESIGNS = (
    EarthStationDesign(
        name="Teleporto Fictício do Rio Negro",
        lat=-2.98,
        lon=-60.06,
        height_m=8,
        gain_dbi=53.7,
        satellite_lon_deg=-70,
        low_mhz=10_950,
        high_mhz=11_200,
        noise_k=110,
    ),
    EarthStationDesign(
        name="Recepção Fictícia de TV",
        lat=-3.09,
        lon=-59.93,
        height_m=4,
        gain_dbi=47,
        satellite_lon_deg=-43.1,
        low_mhz=11_450,
        high_mhz=12_200,
        noise_k=140,
    ),
    EarthStationDesign(
        name="Portal Fictício de Órbita Baixa",
        lat=-3.87,
        lon=-38.46,
        height_m=3,
        gain_dbi=44,
        min_elevation_deg=25,
        low_mhz=10_700,
        high_mhz=12_750,
        noise_k=200,
    ),
    EarthStationDesign(name="Estação Fictícia do Cerrado", lat=-10.21, lon=-48.31),
)


def create_earth_stations(cast: Cast) -> None:
    operators_by_number = {1: cast.rival, 2: cast.operator}  # The other holders have no account.
    entries = []
    for number, design in enumerate(DESIGNS, start=1):
        operator = operators_by_number.get(number)
        station = EarthStation(reference=f"DEMO-ET-{number}", operator=operator)
        entries.append(EarthStationEntry(station, str(operator or HOLDER), design))
    kind = EarthStationEvent.Kind.IMPORTED
    writing.write(entries=entries, kind=kind, actor=None, document="demo")
