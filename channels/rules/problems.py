"""Everything that a rule can find, with its clause, its level and where it is mended.

Frozen revisions name these codes and their figures: rename and remove nothing.
"""

from enum import StrEnum
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

# In place of a clause of the norm.
PRACTICE = "practice"
LIMIT = "rule-set"


class Level(models.TextChoices):
    ERROR = "error", pgettext_lazy("finding", "Error")  # stops submission
    WARNING = "warning", pgettext_lazy("finding", "Warning")  # needs the designer's reason
    ADVICE = "advice", pgettext_lazy("finding", "Advice")


class Topic(models.TextChoices):
    """The part of a project in which a problem is mended."""

    STATIONS = "stations", _("Stations")
    EQUIPMENT = "equipment", _("Antennas and radios")
    CHANNELS = "channels", _("Channels")
    DECLARATION = "declaration", _("Declaration")


ERROR, WARNING, ADVICE = Level.ERROR, Level.WARNING, Level.ADVICE
STATIONS, EQUIPMENT = Topic.STATIONS, Topic.EQUIPMENT
CHANNELS, DECLARATION = Topic.CHANNELS, Topic.DECLARATION


class Problem(StrEnum):
    clause: str
    level: Level
    topic: Topic

    def __new__(cls, code: str, clause: str, level: Level, topic: Topic) -> Self:
        problem = str.__new__(cls, code)
        problem._value_, problem.clause, problem.level, problem.topic = code, clause, level, topic
        return problem

    # What a submission must state
    NO_POSITION = "no-position", "2.3.1", ERROR, STATIONS
    NO_NAME = "no-name", "2.3.1", ERROR, STATIONS
    NO_HEIGHT = "no-height", "2.3.1", ERROR, EQUIPMENT
    NO_ANTENNA = "no-antenna", "4", ERROR, EQUIPMENT
    NO_GAIN = "no-gain", "2.3.1", ERROR, EQUIPMENT
    NO_RADIO = "no-radio", "4", ERROR, EQUIPMENT
    NO_SYSTEM = "no-system", "3", ERROR, EQUIPMENT
    NO_BANDWIDTH = "no-bandwidth", "2.3.1", ERROR, EQUIPMENT
    NO_POWER = "no-power", "2.1", ERROR, EQUIPMENT
    NO_LOAD = "no-load", "3.1", ERROR, EQUIPMENT
    NO_CAPACITY = "no-capacity", "3.2", ERROR, EQUIPMENT
    NO_CARRIER = "no-carrier", "2.3.1", ERROR, CHANNELS
    NO_POLARISATION = "no-polarisation", "2.3.1", ERROR, CHANNELS
    NO_SERVICE = "no-service", "1.1", ERROR, DECLARATION

    # The project's declaration
    NO_DESIGNER = "no-designer", "2.3.2", ERROR, DECLARATION
    NO_CREA = "no-crea", "2.3.2", ERROR, DECLARATION
    NO_ART = "no-art", "2.3.2", ERROR, DECLARATION
    NO_RESPONSIBILITY = "no-responsibility", "2.3.2", ERROR, DECLARATION
    OTHER_SERVICE = "other-service", "1.1", WARNING, DECLARATION

    # Stations and path
    ONE_SPOT = "one-spot", PRACTICE, ERROR, STATIONS
    BEYOND_REACH = "beyond-reach", PRACTICE, ERROR, STATIONS
    SHORT_PATH = "short-path", LIMIT, ERROR, STATIONS
    OUTSIDE_BRAZIL = "outside-brazil", PRACTICE, WARNING, STATIONS
    GROUND_OFF_TERRAIN = "ground-off-terrain", PRACTICE, WARNING, STATIONS
    OBSTRUCTED = "obstructed", PRACTICE, WARNING, EQUIPMENT
    CLEARANCE_UNCHECKED = "clearance-unchecked", PRACTICE, ADVICE, STATIONS

    # Antennas
    NOT_DIRECTIONAL = "not-directional", "2.2", ERROR, EQUIPMENT
    WIDE_BEAM = "wide-beam", "2.2", WARNING, EQUIPMENT
    LOW_GAIN = "low-gain", LIMIT, ERROR, EQUIPMENT
    GAIN_OFF_CATALOGUE = "gain-off-catalogue", "4", WARNING, EQUIPMENT

    # Homologation
    NOT_HOMOLOGATED = "not-homologated", "4", ERROR, EQUIPMENT
    HOMOLOGATION_EXPIRED = "homologation-expired", "4", ERROR, EQUIPMENT
    NO_CERTIFICATE = "no-certificate", "4", ERROR, EQUIPMENT
    MODEL_PROPOSED = "model-proposed", "4", ADVICE, EQUIPMENT

    # Radios
    RADIO_OF_OTHER_SYSTEM = "radio-of-other-system", "4", ERROR, EQUIPMENT
    SYSTEM_NOT_ADMITTED = "system-not-admitted", LIMIT, ERROR, EQUIPMENT
    BANDWIDTH_OFF_CATALOGUE = "bandwidth-off-catalogue", "4", WARNING, EQUIPMENT
    NO_CHANNEL_WIDE_ENOUGH = "no-channel-wide-enough", LIMIT, ERROR, EQUIPMENT
    CAPACITY_OVER_MODES = "capacity-over-modes", "4", ERROR, EQUIPMENT
    TOO_MANY_VOICE_CHANNELS = "too-many-voice-channels", "3.1", ERROR, EQUIPMENT
    DEVIATION = "deviation", "3.1.2", WARNING, EQUIPMENT
    DEVIATION_UNLISTED = "deviation-unlisted", "3.1.2", WARNING, EQUIPMENT
    NO_DEVIATION = "no-deviation", "3.1.2", WARNING, EQUIPMENT
    HIGH_CAPACITY = "high-capacity", "3.2", WARNING, EQUIPMENT

    # Power
    POWER_OUT_OF_RANGE = "power-out-of-range", "4", ERROR, EQUIPMENT
    POWER_OVER_LIMIT = "power-over-limit", LIMIT, ERROR, EQUIPMENT
    EIRP_OVER_LIMIT = "eirp-over-limit", LIMIT, WARNING, EQUIPMENT
    EXCESS_POWER = "excess-power", "2.1", WARNING, EQUIPMENT
    UNDER_TARGET = "under-target", PRACTICE, WARNING, EQUIPMENT

    # Channels
    OFF_PLAN = "off-plan", LIMIT, ERROR, CHANNELS
    WIDER_THAN_CHANNEL = "wider-than-channel", LIMIT, ERROR, CHANNELS
    WIDER_THAN_NEEDED = "wider-than-needed", PRACTICE, WARNING, CHANNELS
    WRONG_SPACING = "wrong-spacing", "4", ERROR, CHANNELS
    OUT_OF_BAND = "out-of-band", "3.1.1.3", ERROR, CHANNELS
    INTERLEAVED_FORBIDDEN = "interleaved-forbidden", "3.1.1.3", ERROR, CHANNELS
    INTERLEAVED_NEEDLESSLY = "interleaved-needlessly", "3.1.1.3", WARNING, CHANNELS
    TAKEN_BY_AUXILIARY = "taken-by-auxiliary", "3.1.1.4", ERROR, CHANNELS
    NO_AUXILIARY = "no-auxiliary", "3.1.1.4", ERROR, CHANNELS
    OFF_GROUP = "off-group", "3.1.1.5", ADVICE, CHANNELS
    SAME_POLARISATION = "same-polarisation", "3.1.1.6", ERROR, CHANNELS
    NEEDS_BOTH_POLARISATIONS = "needs-both-polarisations", "3.2", ERROR, CHANNELS
    DIGITAL_AMONG_ANALOG = "digital-among-analog", "3.2.1.3", WARNING, CHANNELS
    OVERLAP = "overlap", PRACTICE, ERROR, CHANNELS
    MIXED_DIRECTIONS = "mixed-directions", PRACTICE, WARNING, CHANNELS

    # Interference
    BLOCKED = "blocked", "2.3.2", WARNING, CHANNELS
    BLOCKED_BY_EARTH_STATION = "blocked-by-earth-station", "1.1", WARNING, CHANNELS
    DUCTING = "ducting", PRACTICE, WARNING, CHANNELS
    NEIGHBOUR_OVER_LIMIT = "neighbour-over-limit", "2.3.2", WARNING, CHANNELS
    HIGH_LOW = "high-low", PRACTICE, WARNING, CHANNELS
