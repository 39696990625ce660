"""Antennas and radios as a design sees them: from the catalogue, or the reference equipment."""

from channels.catalogue.facts import AntennaFacts, ModelFacts, RadioFacts
from channels.catalogue.used import Catalogue

__all__ = ["AntennaFacts", "Catalogue", "ModelFacts", "RadioFacts"]
