"""The antennas and radios that one design names."""

from dataclasses import dataclass
from typing import Self

from channels.catalogue.facts import AntennaFacts, RadioFacts
from channels.catalogue.reference import RADIO_ID, reference_dishes, reference_radio
from channels.design import End, Equipment, LinkDesign
from stations.models import Antenna, Radio


@dataclass(frozen=True)
class Catalogue:
    """What the catalogue said of a design's equipment when it was read."""

    antennas: tuple[AntennaFacts, ...] = ()
    radios: tuple[RadioFacts, ...] = ()

    @classmethod
    def used_by(cls, design: LinkDesign) -> Self:
        antenna_ids = {end.antenna_id for end in (design.a, design.b) if end.antenna_id}
        radio_ids = {each.equipment.radio_id for each in design.systems if each.equipment.radio_id}
        catalogued = Antenna.objects.filter(pk__in=antenna_ids).defer("pattern")
        antennas = [AntennaFacts.of(antenna) for antenna in catalogued]
        antennas += [dish for dish in reference_dishes() if dish.id in antenna_ids]
        radios = [RadioFacts.of(radio) for radio in Radio.objects.filter(pk__in=radio_ids)]
        if RADIO_ID in radio_ids:
            radios.append(reference_radio())
        return cls(tuple(antennas), tuple(radios))

    def antenna(self, end: End) -> AntennaFacts | None:
        return next((antenna for antenna in self.antennas if antenna.id == end.antenna_id), None)

    def radio(self, equipment: Equipment) -> RadioFacts | None:
        return next((radio for radio in self.radios if radio.id == equipment.radio_id), None)
