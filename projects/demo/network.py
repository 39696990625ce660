"""An invented network of hilltop hops around real cities."""

import random
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np
from django.utils import timezone

from accounts.demo import Cast
from accounts.models import Operator
from channels import register
from channels.choices import Polarisation
from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from channels.engineering.clearance import clearance_of, with_least_heights
from channels.models import RegisterEvent
from projects.demo.catalogue import Models
from radio import geodesy
from stations.choices import Service, System
from stations.models import Link, Radio
from stations.terrain import current_terrain, write_generated_relief


@dataclass(frozen=True)
class City:
    name: str
    lat: float
    lon: float
    altitude_m: float
    links: int


SAO_PAULO = City("São Paulo", -23.55, -46.63, 760, 110)
RIO = City("Rio de Janeiro", -22.85, -43.35, 40, 45)
BELO_HORIZONTE = City("Belo Horizonte", -19.92, -43.94, 850, 40)
BRASILIA = City("Brasília", -15.79, -47.88, 1100, 35)
CURITIBA = City("Curitiba", -25.43, -49.27, 930, 30)
RECIFE = City("Recife", -8.05, -35.0, 30, 25)
PORTO_ALEGRE = City("Porto Alegre", -30.0, -51.15, 40, 25)
MANAUS = City("Manaus", -3.05, -60.0, 70, 15)
CITIES = (SAO_PAULO, RIO, BELO_HORIZONTE, BRASILIA, CURITIBA, RECIFE, PORTO_ALEGRE, MANAUS)

HOLDERS_WITHOUT_ACCOUNTS = ("Imaginária Comunicações", "Hipotética Energia", "Suposta TV")
KINDS_OF_PLACE = ("Morro", "Torre", "Alto", "Mirante", "Serra", "Pico")
PLACES = "Ipê Jatobá Cedro Tucano Sabiá Farol Gavião Buriti Jacu Angico Urutau Pequi".split()  # noqa: SIM905
RADIUS_KM = 26
TALLEST_TOWER_M = 70
_SPOTS_TRIED = 25  # for each hilltop
_SPOTS_WITHIN_DEG = 0.015
_SHARE_FROM_OWN_TOWERS = 0.6
_DUPLEX_MHZ = 530


class _Tower(NamedTuple):
    end: End
    sends_go: bool  # All its links keep to one half of the band.


def create_relief() -> None:
    """Write the tiles that are not there. A backup leaves them out."""
    centres = [(city.lat, city.lon, city.altitude_m) for city in CITIES]
    write_generated_relief(centres, 2 * RADIUS_KM)


class Planner:
    """Invents hops. It is seeded, so that every demo has the same links."""

    def __init__(self, models: Models) -> None:
        self.models = models
        self.terrain = current_terrain()
        self.random = random.Random(479)
        self.towers = 0

    def hop(self, city: City, radio: Radio, start: End | None = None) -> LinkDesign:
        """A hop that clears the terrain, with no channel yet."""
        centre = (city.lat, city.lon)
        while True:
            a = start or self._hilltop(centre, nearest_km=6, farthest_km=RADIUS_KM)
            b = self._hilltop(a.position or centre, nearest_km=6, farthest_km=15)
            design = LinkDesign(
                a=self._equipped(a),
                b=self._equipped(b),
                systems=(RadioSystem(equipment=self._equipment(radio)),),
                service=Service.PUBLIC_CORRESPONDENCE,
            )
            clearance = clearance_of(design, self.terrain)
            if clearance and clearance.clear:
                return design
            if clearance and clearance.least:
                taller_m = max(clearance.least.a_m, clearance.least.b_m)
                if taller_m <= TALLEST_TOWER_M:
                    return with_least_heights(design, clearance)
            start = None  # Hills may surround that tower, so try from another.

    def _hilltop(self, around: tuple[float, float], nearest_km: float, farthest_km: float) -> End:
        """The highest of a few spots around one picked at random."""
        distance_km = self.random.uniform(nearest_km, farthest_km)
        centre = geodesy.destination(*around, self.random.uniform(0, 360), distance_km)
        spots = np.round([self._spot_near(*centre) for _ in range(_SPOTS_TRIED)], 5)
        heights_m, _ = self.terrain.elevations_m(spots[:, 0], spots[:, 1])
        if heights_m.max() < 1:  # the sea
            return self._hilltop(around, nearest_km, farthest_km)
        lat, lon = spots[heights_m.argmax()].tolist()
        self.towers += 1
        name = f"{self.random.choice(KINDS_OF_PLACE)} {self.random.choice(PLACES)} {self.towers}"
        return End(name=name, lat=lat, lon=lon, ground_m=round(float(heights_m.max())))

    def _spot_near(self, lat: float, lon: float) -> tuple[float, float]:
        north_deg = self.random.uniform(-_SPOTS_WITHIN_DEG, _SPOTS_WITHIN_DEG)
        east_deg = self.random.uniform(-_SPOTS_WITHIN_DEG, _SPOTS_WITHIN_DEG)
        return lat + north_deg, lon + east_deg

    def _equipped(self, site: End) -> End:
        dish = self.random.choice(self.models.dishes[:-1])  # any but the largest
        height_m = self.random.randrange(25, 55, 5)
        return replace(
            site, antenna_id=dish.pk, gain_dbi=dish.gain_dbi, height_m=height_m, loss_db=1
        )

    def _equipment(self, radio: Radio) -> Equipment:
        power_dbm = self.random.randrange(14, 25)
        return Equipment(
            system=System(radio.system),
            radio_id=radio.pk,
            bandwidth_mhz=radio.bandwidth_mhz,
            a_power_dbm=power_dbm,
            b_power_dbm=power_dbm,
            voice_channels=radio.voice_channels,
            deviation_khz=200 if radio.system == System.ANALOG else None,
            capacity_mbps=radio.capacity_mbps,
        )


def create_register(planner: Planner, cast: Cast) -> None:
    holders: list[Operator | str] = [cast.operator, cast.rival, *HOLDERS_WITHOUT_ACCOUNTS]
    radios = [planner.models.digital, planner.models.analog, planner.models.broadband]
    today = timezone.localdate()
    entries: list[register.Entry] = []
    for city in CITIES:
        towers_of: defaultdict[Operator | str, list[_Tower]] = defaultdict(list)
        for _ in range(city.links):
            holder = planner.random.choice(holders)
            radio = planner.random.choice(radios)
            design = _grow_network(planner, city, radio, towers_of[holder])
            link = _link(f"DEMO-{len(entries) + 1:03}", holder)
            ends_on = today + timedelta(days=planner.random.randrange(-40, 4000))
            entries.append(register.Entry(link, design, ends_on))
    register.write(entries=entries, kind=RegisterEvent.Kind.IMPORTED, actor=None, document="demo")


def _grow_network(planner: Planner, city: City, radio: Radio, towers: list[_Tower]) -> LinkDesign:
    """A holder's next link, often from one of its `towers`. Its far end is added to them."""
    start, a_sends_go = None, True
    if towers and planner.random.random() < _SHARE_FROM_OWN_TOWERS:
        start, a_sends_go = planner.random.choice(towers)
    design = planner.hop(city, radio, start)
    towers.append(_Tower(design.b, sends_go=not a_sends_go))
    return design.with_carriers(0, [_carrier(planner.random, radio, a_sends_go=a_sends_go)])


def _link(reference: str, holder: Operator | str) -> Link:
    operator = holder if isinstance(holder, Operator) else None
    return Link(
        reference=reference, holder=str(holder), operator=operator, source=Link.Source.TABLE
    )


def _carrier(chance: random.Random, radio: Radio, *, a_sends_go: bool) -> Carrier:
    """A carrier of Norma 04/79's plan. Low channels are likelier, as operators start from them."""
    channel = round(chance.triangular(low=2, high=12, mode=2))
    if radio.system == System.ANALOG:
        go_mhz = 10_675 + 40 * channel
        polarisation = Polarisation.H if channel % 2 else Polarisation.V
    else:
        go_mhz = 10_655 + 40 * channel
        polarisation = Polarisation.HV
    return_mhz = go_mhz + _DUPLEX_MHZ
    if a_sends_go:
        return Carrier(a_tx_mhz=go_mhz, b_tx_mhz=return_mhz, polarisation=polarisation)
    return Carrier(a_tx_mhz=return_mhz, b_tx_mhz=go_mhz, polarisation=polarisation)
