"""Everything that a rule can find, with its clause, its level and its wording.

Frozen revisions name these codes and their figures: reword freely, but rename and remove nothing.
"""

from enum import StrEnum
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrPromise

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
    message: StrPromise
    way_out: StrPromise

    def __new__(
        cls, row: tuple[str, str, Level, Topic], message: StrPromise, way_out: StrPromise
    ) -> Self:
        problem = str.__new__(cls, row[0])
        problem._value_, problem.clause, problem.level, problem.topic = row
        problem.message, problem.way_out = message, way_out
        return problem

    # What a submission must state
    NO_POSITION = (
        ("no-position", "2.3.1", ERROR, STATIONS),
        _("The station's position is missing."),
        _("Give its latitude and longitude."),
    )
    NO_NAME = (
        ("no-name", "2.3.1", ERROR, STATIONS),
        _("The station has no name."),
        _("Name the station."),
    )
    NO_HEIGHT = (
        ("no-height", "2.3.1", ERROR, EQUIPMENT),
        _("The antenna's height is missing."),
        _("Give its height above the ground."),
    )
    NO_ANTENNA = (
        ("no-antenna", "4", ERROR, EQUIPMENT),
        _("The antenna's model is missing."),
        _("Choose one from the catalogue, or propose a model with its certificate."),
    )
    NO_GAIN = (
        ("no-gain", "2.3.1", ERROR, EQUIPMENT),
        _("The antenna's gain is missing."),
        _("Choose the antenna again."),
    )
    NO_RADIO = (
        ("no-radio", "4", ERROR, EQUIPMENT),
        _("The radio's model is missing."),
        _("Choose one from the catalogue, or propose a model with its certificate."),
    )
    NO_SYSTEM = (
        ("no-system", "3", ERROR, EQUIPMENT),
        _("The system is neither analog nor digital."),
        _("Say which it is."),
    )
    NO_BANDWIDTH = (
        ("no-bandwidth", "2.3.1", ERROR, EQUIPMENT),
        _("The bandwidth is missing."),
        _("Give the radio's bandwidth."),
    )
    NO_POWER = (
        ("no-power", "2.1", ERROR, EQUIPMENT),
        _("The transmitter's power is missing."),
        _("Give the power, or apply the least that meets the target."),
    )
    NO_LOAD = (
        ("no-load", "3.1", ERROR, EQUIPMENT),
        _("The analog system's load is missing."),
        _("Give the number of voice channels, or mark it as television."),
    )
    NO_CAPACITY = (
        ("no-capacity", "3.2", ERROR, EQUIPMENT),
        _("The digital system's capacity is missing."),
        _("Give it in Mbit/s."),
    )
    NO_CARRIER = (
        ("no-carrier", "2.3.1", ERROR, CHANNELS),
        _("No channel is chosen."),
        _("Accept a proposal, or pick a channel on the band."),
    )
    NO_POLARISATION = (
        ("no-polarisation", "2.3.1", ERROR, CHANNELS),
        _("The carrier's polarisation is missing."),
        _("Choose the channel again, with a polarisation."),
    )
    NO_SERVICE = (
        ("no-service", "1.1", ERROR, DECLARATION),
        _("The link's service is not declared."),
        _("Say which service it will carry."),
    )

    # The project's declaration
    NO_DESIGNER = (
        ("no-designer", "2.3.2", ERROR, DECLARATION),
        _("The designer's name is missing."),
        _("Name the engineer who answers for the project."),
    )
    NO_CREA = (
        ("no-crea", "2.3.2", ERROR, DECLARATION),
        _("The designer's CREA registration is missing."),
        _("Give the registration number."),
    )
    NO_ART = (
        ("no-art", "2.3.2", ERROR, DECLARATION),
        _("The ART number is missing."),
        _("Give the number of this project's ART."),
    )
    NO_RESPONSIBILITY = (
        ("no-responsibility", "2.3.2", ERROR, DECLARATION),
        _("The designer has not accepted responsibility for avoiding harmful interference."),
        _("Read the declaration and accept it."),
    )
    OTHER_SERVICE = (
        ("other-service", "1.1", WARNING, DECLARATION),
        _("The band is meant for public correspondence, and this link declares another service."),
        _("Explain why the service needs this band."),
    )

    # Stations and path
    ONE_SPOT = (
        ("one-spot", PRACTICE, ERROR, STATIONS),
        _("The two ends are %(distance_m)s m apart: they are on one spot."),
        _("Correct the position of one of them."),
    )
    BEYOND_REACH = (
        ("beyond-reach", PRACTICE, ERROR, STATIONS),
        _(
            "The ends are %(distance_km)s km apart. No hop in this band reaches beyond "
            "%(limit_km)s km."
        ),
        _("Check both positions for a wrong digit or a lost minus sign."),
    )
    SHORT_PATH = (
        ("short-path", LIMIT, ERROR, STATIONS),
        _(
            "The hop is %(distance_km)s km long, and the rule set asks for at least %(limit_km)s "
            "km."
        ),
        _("Use a higher band for so short a hop."),
    )
    OUTSIDE_BRAZIL = (
        ("outside-brazil", PRACTICE, WARNING, STATIONS),
        _("The station is outside Brazil, at latitude %(lat_deg)s° and longitude %(lon_deg)s°."),
        _("Look for a lost minus sign: south and west are negative."),
    )
    GROUND_OFF_TERRAIN = (
        ("ground-off-terrain", PRACTICE, WARNING, STATIONS),
        _("The declared ground is at %(ground_m)s m, but the terrain there is at %(terrain_m)s m."),
        _("Check the position and the altitude, which leaves out the tower."),
    )
    OBSTRUCTED = (
        ("obstructed", PRACTICE, WARNING, EQUIPMENT),
        _(
            "The path is obstructed: at %(distance_km)s km from A it lacks %(lacking_m)s m of "
            "Fresnel clearance."
        ),
        _(
            "Raise the antennas to %(a_height_m)s m at A and %(b_height_m)s m at B, or choose "
            "another site."
        ),
    )
    CLEARANCE_UNCHECKED = (
        ("clearance-unchecked", PRACTICE, ADVICE, STATIONS),
        _("Clearance was not checked: there is no terrain for %(tiles)s."),
        _("Check the profile by other means, or ask the authority to load these tiles."),
    )

    # Antennas
    NOT_DIRECTIONAL = (
        ("not-directional", "2.2", ERROR, EQUIPMENT),
        _("The antenna %(model)s is not directional."),
        _("Choose a directional antenna."),
    )
    WIDE_BEAM = (
        ("wide-beam", "2.2", WARNING, EQUIPMENT),
        _("The horizontal beamwidth is %(beamwidth_deg)s°, above the limit of %(limit_deg)s°."),
        _("Choose a larger dish, or explain why this one is needed."),
    )
    LOW_GAIN = (
        ("low-gain", LIMIT, ERROR, EQUIPMENT),
        _(
            "The antenna's gain is %(gain_dbi)s dBi, and the rule set asks for at least "
            "%(limit_dbi)s dBi."
        ),
        _("Choose a larger dish."),
    )
    GAIN_OFF_CATALOGUE = (
        ("gain-off-catalogue", "4", WARNING, EQUIPMENT),
        _(
            "The declared gain is %(gain_dbi)s dBi, but the catalogue gives %(catalogue_dbi)s dBi "
            "for %(model)s."
        ),
        _("Use the catalogue's gain, or explain the difference."),
    )

    # Homologation
    NOT_HOMOLOGATED = (
        ("not-homologated", "4", ERROR, EQUIPMENT),
        _("%(model)s has no homologation number."),
        _("Choose a homologated model, or propose this one with its number and certificate."),
    )
    HOMOLOGATION_EXPIRED = (
        ("homologation-expired", "4", ERROR, EQUIPMENT),
        _("The homologation of %(model)s ended on %(ended_on)s."),
        _("Choose another model, or propose this one with its renewed certificate."),
    )
    NO_CERTIFICATE = (
        ("no-certificate", "4", ERROR, EQUIPMENT),
        _("%(model)s is proposed without its certificate."),
        _("Propose the model again, with the certificate attached."),
    )
    MODEL_PROPOSED = (
        ("model-proposed", "4", ADVICE, EQUIPMENT),
        _("%(model)s is a proposed model, not yet in the catalogue."),
        _("The reviewer checks its certificate and accepts it with the project."),
    )

    # Radios
    RADIO_OF_OTHER_SYSTEM = (
        ("radio-of-other-system", "4", ERROR, EQUIPMENT),
        _("%(model)s is a radio for the other kind of system."),
        _("Match the radio to the system: analog with analog, digital with digital."),
    )
    SYSTEM_NOT_ADMITTED = (
        ("system-not-admitted", LIMIT, ERROR, EQUIPMENT),
        _("The rule set has no channels for this kind of system."),
        _("Change the system, or file under another rule set."),
    )
    BANDWIDTH_OFF_CATALOGUE = (
        ("bandwidth-off-catalogue", "4", WARNING, EQUIPMENT),
        _(
            "The declared bandwidth is %(bandwidth_mhz)s MHz, but the catalogue gives "
            "%(catalogue_mhz)s MHz for %(model)s."
        ),
        _("Use the catalogue's bandwidth, or explain the difference."),
    )
    TOO_MANY_VOICE_CHANNELS = (
        ("too-many-voice-channels", "3.1", ERROR, EQUIPMENT),
        _("The system carries %(voice_channels)s voice channels, and the limit is %(limit)s."),
        _("Spread the traffic over more carriers."),
    )
    DEVIATION = (
        ("deviation", "3.1.2", WARNING, EQUIPMENT),
        _(
            "The deviation is %(deviation_khz)s kHz, but the figure for this load is "
            "%(allowed_khz)s kHz."
        ),
        _("Use a recommended deviation, or explain this one."),
    )
    DEVIATION_UNLISTED = (
        ("deviation-unlisted", "3.1.2", WARNING, EQUIPMENT),
        _("The rule set lists no deviation for %(voice_channels)s voice channels."),
        _("Use a standard capacity, or explain the deviation of %(deviation_khz)s kHz."),
    )
    NO_DEVIATION = (
        ("no-deviation", "3.1.2", WARNING, EQUIPMENT),
        _("The frequency deviation is not stated."),
        _("State it, or explain that the radio does not use frequency modulation."),
    )
    HIGH_CAPACITY = (
        ("high-capacity", "3.2", WARNING, EQUIPMENT),
        _(
            "At %(capacity_mbps)s Mbit/s, the system is above low and medium capacity "
            "(%(limit_mbps)s Mbit/s)."
        ),
        _("Lower the capacity, or explain why it is needed."),
    )

    # Power
    POWER_OUT_OF_RANGE = (
        ("power-out-of-range", "4", ERROR, EQUIPMENT),
        _(
            "The power is %(power_dbm)s dBm, but %(model)s gives from %(least_dbm)s to "
            "%(most_dbm)s dBm."
        ),
        _("Set a power within that range, or choose another radio."),
    )
    POWER_OVER_LIMIT = (
        ("power-over-limit", LIMIT, ERROR, EQUIPMENT),
        _("The power is %(power_dbm)s dBm, and the rule set allows %(limit_dbm)s dBm."),
        _("Lower the power. A larger dish makes up the margin."),
    )
    EIRP_OVER_LIMIT = (
        ("eirp-over-limit", LIMIT, WARNING, EQUIPMENT),
        _("The EIRP is %(eirp_dbw)s dBW, above the limit of %(limit_dbw)s dBW."),
        _("Lower the power by %(excess_db)s dB."),
    )
    EXCESS_POWER = (
        ("excess-power", "2.1", WARNING, EQUIPMENT),
        _(
            "The power of %(power_dbm)s dBm (ERP %(erp_dbm)s dBm) is %(excess_db)s dB above the "
            "least that meets the availability target."
        ),
        _("Lower it to %(least_dbm)s dBm, or explain why more is needed."),
    )
    UNDER_TARGET = (
        ("under-target", PRACTICE, WARNING, EQUIPMENT),
        _(
            "This end's signal misses the availability target of %(target_percent)s %%: its fade "
            "margin is %(margin_db)s dB, and it needs %(needed_db)s dB."
        ),
        _("Gain %(lacking_db)s dB by more power, larger dishes or a shorter hop."),
    )

    # Channels
    OFF_PLAN = (
        ("off-plan", LIMIT, ERROR, CHANNELS),
        _("This pair is not one of the rule set's channels for this system."),
        _("Pick a channel on the band."),
    )
    WIDER_THAN_CHANNEL = (
        ("wider-than-channel", LIMIT, ERROR, CHANNELS),
        _("The radio takes %(bandwidth_mhz)s MHz, and the channel is %(width_mhz)s MHz wide."),
        _("Choose a narrower radio or a wider channel."),
    )
    WRONG_SPACING = (
        ("wrong-spacing", "4", ERROR, CHANNELS),
        _("The pair is %(spacing_mhz)s MHz apart, and the radio is built for %(duplex_mhz)s MHz."),
        _("Pick the channel again, or choose a radio built for this spacing."),
    )
    OUT_OF_BAND = (
        ("out-of-band", "3.1.1.3", ERROR, CHANNELS),
        _("Interleaved go channel 1 passes the band's lower edge, and is never used (note 1)."),
        _("Pick another channel."),
    )
    INTERLEAVED_FORBIDDEN = (
        ("interleaved-forbidden", "3.1.1.3", ERROR, CHANNELS),
        _(
            "A system of %(voice_channels)s voice channels may not use interleaved channels: the "
            "limit is %(limit)s (note 2)."
        ),
        _("Pick a main channel."),
    )
    INTERLEAVED_NEEDLESSLY = (
        ("interleaved-needlessly", "3.1.1.3", WARNING, CHANNELS),
        _(
            "An interleaved channel is chosen while the main channel %(go_mhz)s/%(return_mhz)s MHz"
            " is free."
        ),
        _("Pick a main channel, or explain why the project needs this one."),
    )
    TAKEN_BY_AUXILIARY = (
        ("taken-by-auxiliary", "3.1.1.4", ERROR, CHANNELS),
        _("With auxiliary channels, go channel 1 and return channel 12′ are out of use."),
        _("Pick another channel, or do without the auxiliaries."),
    )
    NO_AUXILIARY = (
        ("no-auxiliary", "3.1.1.4", ERROR, CHANNELS),
        _("The system uses auxiliary channels, but none is assigned."),
        _("Accept a proposal that includes them, or do without them."),
    )
    OFF_GROUP = (
        ("off-group", "3.1.1.5", ADVICE, CHANNELS),
        _("Three pairs share the antenna, but not as one of the preferred groups."),
        _("Where they are free, prefer one of these groups: %(groups)s."),
    )
    SAME_POLARISATION = (
        ("same-polarisation", "3.1.1.6", ERROR, CHANNELS),
        _("These adjacent analog channels share a polarisation."),
        _("Put odd channels on one polarisation and even channels on the other."),
    )
    NEEDS_BOTH_POLARISATIONS = (
        ("needs-both-polarisations", "3.2", ERROR, CHANNELS),
        _("A digital channel is assigned in both polarisations."),
        _("Pick the channel again, in both polarisations."),
    )
    DIGITAL_AMONG_ANALOG = (
        ("digital-among-analog", "3.2.1.3", WARNING, CHANNELS),
        _("This digital channel is in the arrangement that the link's analog system uses."),
        _("Move it to the other arrangement, or explain why it must stay."),
    )
    OVERLAP = (
        ("overlap", PRACTICE, ERROR, CHANNELS),
        _("These carriers overlap in the same polarisation."),
        _("Move one to another channel or polarisation."),
    )
    MIXED_DIRECTIONS = (
        ("mixed-directions", PRACTICE, WARNING, CHANNELS),
        _("Each end transmits in both halves of the band, beside its own receivers."),
        _("Send every go channel from the same end."),
    )

    # Interference
    BLOCKED = (
        ("blocked", "2.3.2", WARNING, CHANNELS),
        _(
            "The channel is blocked: I/N reaches %(i_n_db)s dB, against a limit of %(limit_db)s "
            "dB. In conflict with: %(links)s."
        ),
        _(
            "Pick a free channel or apply a way out. Otherwise explain: approval will need a "
            "waiver."
        ),
    )
    NEIGHBOUR_OVER_LIMIT = (
        ("neighbour-over-limit", "2.3.2", WARNING, CHANNELS),
        _(
            "The total I/N at a receiver of %(link)s (%(rx_mhz)s MHz) goes from %(before_db)s to "
            "%(after_db)s dB, over the limit of %(limit_db)s dB."
        ),
        _("Lower the power or pick another channel, or explain why this is acceptable."),
    )
    HIGH_LOW = (
        ("high-low", PRACTICE, WARNING, CHANNELS),
        _("High/low breach: on this site, %(links)s transmits in the other half of the band."),
        _("Swap the ends, so that the whole site transmits in one half."),
    )
