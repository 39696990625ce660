"""The values a physical quantity may take, stated once for forms, files and the database."""

from dataclasses import dataclass

from django.core.validators import BaseValidator, MaxValueValidator, MinValueValidator
from django.db import models


@dataclass(frozen=True)
class Range:
    least: float
    most: float

    def __contains__(self, value: float) -> bool:
        return self.least <= value <= self.most

    @property
    def validators(self) -> list[BaseValidator]:
        return [MinValueValidator(self.least), MaxValueValidator(self.most)]


LATITUDE_DEG = Range(-90, 90)
LONGITUDE_DEG = Range(-180, 180)
AZIMUTH_DEG = Range(0, 360)
GROUND_M = Range(-500, 9000)
HEIGHT_M = Range(0, 1000)
GAIN_DBI = Range(0, 70)
ANTENNA_CLASS = Range(2, 4)
FRONT_TO_BACK_DB = Range(20, 90)
BEAMWIDTH_DEG = Range(0.05, 360)
DIAMETER_M = Range(0.05, 30)
LOSS_DB = Range(0, 60)
POWER_DBM = Range(-40, 70)
THRESHOLD_DBM = Range(-130, -20)
FREQUENCY_MHZ = Range(10_000, 12_500)  # registered carriers may lie off every plan
DOWNLINK_MHZ = Range(10_000, 13_000)  # an earth station may listen to the whole Ku band
ELEVATION_DEG = Range(0, 90)
NOISE_K = Range(10, 10_000)
BANDWIDTH_MHZ = Range(0.001, 500)
DUPLEX_MHZ = Range(1, 2000)
CAPACITY_MBPS = Range(0.001, 100_000)
VOICE_CHANNELS = Range(1, 30_000)
AVAILABILITY_PERCENT = Range(99, 99.999)
DEVIATION_KHZ = Range(1, 100_000)


def in_range(**ranges: Range) -> list[models.BaseConstraint]:
    """A check constraint for each named column. NULL passes, and NaN does not."""
    return [
        models.CheckConstraint(
            name=f"%(app_label)s_%(class)s_{column}_in_range",
            condition=models.Q(**{f"{column}__range": (allowed.least, allowed.most)}),
        )
        for column, allowed in ranges.items()
    ]
