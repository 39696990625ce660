"""ITU-R P.452-18: the clear-air loss between two stations on the surface of the Earth."""

from radio.p452.conditions import Zone
from radio.p452.overall import Prediction
from radio.p452.prediction import basic_loss, conditions_for, predict

__all__ = ["Prediction", "Zone", "basic_loss", "conditions_for", "predict"]
