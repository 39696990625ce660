"""Each problem in words: what is wrong, then the way out. Placeholders name a finding's figures."""

from django.utils.translation import gettext_lazy as _

from channels.rules.problems import Problem

WORDING = {
    # What a submission must state
    Problem.NO_POSITION: (
        _("The station's position is missing."),
        _("Give its latitude and longitude."),
    ),
    Problem.NO_NAME: (
        _("The station has no name."),
        _("Name the station."),
    ),
    Problem.NO_HEIGHT: (
        _("The antenna's height is missing."),
        _("Give its height above the ground."),
    ),
    Problem.NO_ANTENNA: (
        _("The antenna's model is missing."),
        _("Choose one from the catalogue, or propose a model with its certificate."),
    ),
    Problem.NO_GAIN: (
        _("The antenna's gain is missing."),
        _("Choose the antenna again."),
    ),
    Problem.NO_RADIO: (
        _("The radio's model is missing."),
        _("Choose one from the catalogue, or propose a model with its certificate."),
    ),
    Problem.NO_SYSTEM: (
        _("The system is neither analog nor digital."),
        _("Say which it is."),
    ),
    Problem.NO_BANDWIDTH: (
        _("The bandwidth is missing."),
        _("Give the radio's bandwidth."),
    ),
    Problem.NO_POWER: (
        _("The transmitter's power is missing."),
        _("Give the power, or apply the least that meets the target."),
    ),
    Problem.NO_LOAD: (
        _("The analog system's load is missing."),
        _("Give the number of voice channels, or mark it as television."),
    ),
    Problem.NO_CAPACITY: (
        _("The digital system's capacity is missing."),
        _("Give it in Mbit/s."),
    ),
    Problem.NO_CARRIER: (
        _("No channel is chosen."),
        _("Accept a proposal, or pick a channel on the band."),
    ),
    Problem.NO_POLARISATION: (
        _("The carrier's polarisation is missing."),
        _("Choose the channel again, with a polarisation."),
    ),
    Problem.NO_SERVICE: (
        _("The link's service is not declared."),
        _("Say which service it will carry."),
    ),
    # The project's declaration
    Problem.NO_DESIGNER: (
        _("The designer's name is missing."),
        _("Name the engineer who answers for the project."),
    ),
    Problem.NO_CREA: (
        _("The designer's CREA registration is missing."),
        _("Give the registration number."),
    ),
    Problem.NO_ART: (
        _("The ART number is missing."),
        _("Give the number of this project's ART."),
    ),
    Problem.NO_RESPONSIBILITY: (
        _("The designer has not accepted responsibility for avoiding harmful interference."),
        _("Read the declaration and accept it."),
    ),
    Problem.OTHER_SERVICE: (
        _("The band is meant for public correspondence, and this link declares another service."),
        _("Explain why the service needs this band."),
    ),
    # Stations and path
    Problem.ONE_SPOT: (
        _("The two ends are %(distance_m)s m apart: they are on one spot."),
        _("Correct the position of one of them."),
    ),
    Problem.BEYOND_REACH: (
        _(
            "The ends are %(distance_km)s km apart. No hop in this band reaches beyond "
            "%(limit_km)s km."
        ),
        _("Check both positions for a wrong digit or a lost minus sign."),
    ),
    Problem.SHORT_PATH: (
        _(
            "The hop is %(distance_km)s km long, and the rule set asks for at least %(limit_km)s "
            "km."
        ),
        _("Use a higher band for so short a hop."),
    ),
    Problem.OUTSIDE_BRAZIL: (
        _("The station is outside Brazil, at latitude %(lat_deg)s° and longitude %(lon_deg)s°."),
        _("Look for a lost minus sign: south and west are negative."),
    ),
    Problem.GROUND_OFF_TERRAIN: (
        _("The declared ground is at %(ground_m)s m, but the terrain there is at %(terrain_m)s m."),
        _("Check the position and the altitude, which leaves out the tower."),
    ),
    Problem.OBSTRUCTED: (
        _(
            "The path is obstructed: at %(distance_km)s km from A it lacks %(lacking_m)s m of "
            "Fresnel clearance."
        ),
        _(
            "Raise the antennas to %(a_height_m)s m at A and %(b_height_m)s m at B, or choose "
            "another site."
        ),
    ),
    Problem.CLEARANCE_UNCHECKED: (
        _("Clearance was not checked: there is no terrain for %(tiles)s."),
        _("Check the profile by other means, or ask the authority to load these tiles."),
    ),
    # Antennas
    Problem.NOT_DIRECTIONAL: (
        _("The antenna %(model)s is not directional."),
        _("Choose a directional antenna."),
    ),
    Problem.WIDE_BEAM: (
        _("The horizontal beamwidth is %(beamwidth_deg)s°, above the limit of %(limit_deg)s°."),
        _("Choose a larger dish, or explain why this one is needed."),
    ),
    Problem.LOW_GAIN: (
        _(
            "The antenna's gain is %(gain_dbi)s dBi, and the rule set asks for at least "
            "%(limit_dbi)s dBi."
        ),
        _("Choose a larger dish."),
    ),
    Problem.GAIN_OFF_CATALOGUE: (
        _(
            "The declared gain is %(gain_dbi)s dBi, but the catalogue gives %(catalogue_dbi)s dBi "
            "for %(model)s."
        ),
        _("Use the catalogue's gain, or explain the difference."),
    ),
    # Homologation
    Problem.NOT_HOMOLOGATED: (
        _("%(model)s has no homologation number."),
        _("Choose a homologated model, or propose this one with its number and certificate."),
    ),
    Problem.HOMOLOGATION_EXPIRED: (
        _("The homologation of %(model)s ended on %(ended_on)s."),
        _("Choose another model, or propose this one with its renewed certificate."),
    ),
    Problem.NO_CERTIFICATE: (
        _("%(model)s is proposed without its certificate."),
        _("Propose the model again, with the certificate attached."),
    ),
    Problem.MODEL_PROPOSED: (
        _("%(model)s is a proposed model, not yet in the catalogue."),
        _("The reviewer checks its certificate and accepts it with the project."),
    ),
    # Radios
    Problem.RADIO_OF_OTHER_SYSTEM: (
        _("%(model)s is a radio for the other kind of system."),
        _("Match the radio to the system: analog with analog, digital with digital."),
    ),
    Problem.SYSTEM_NOT_ADMITTED: (
        _("The rule set has no channels for this kind of system."),
        _("Change the system, or file under another rule set."),
    ),
    Problem.BANDWIDTH_OFF_CATALOGUE: (
        _(
            "The declared bandwidth is %(bandwidth_mhz)s MHz, but the catalogue gives "
            "%(catalogue_mhz)s MHz for %(model)s."
        ),
        _("Use the catalogue's bandwidth, or explain the difference."),
    ),
    Problem.NO_CHANNEL_WIDE_ENOUGH: (
        _(
            "The radio takes %(bandwidth_mhz)s MHz, and this rule set's widest channel is "
            "%(width_mhz)s MHz."
        ),
        _("Choose a narrower bandwidth, or a rule set with wider channels."),
    ),
    Problem.CAPACITY_OVER_MODES: (
        _(
            "The declared capacity is %(capacity_mbps)s Mbit/s, but at this bandwidth %(model)s "
            "carries at most %(most_mbps)s Mbit/s on a carrier."
        ),
        _("Choose one of the radio's modes, and add carriers for the rest."),
    ),
    Problem.TOO_MANY_VOICE_CHANNELS: (
        _("The system carries %(voice_channels)s voice channels, and the limit is %(limit)s."),
        _("Spread the traffic over more carriers."),
    ),
    Problem.DEVIATION: (
        _(
            "The deviation is %(deviation_khz)s kHz, but the figure for this load is "
            "%(allowed_khz)s kHz."
        ),
        _("Use a recommended deviation, or explain this one."),
    ),
    Problem.DEVIATION_UNLISTED: (
        _("The rule set lists no deviation for %(voice_channels)s voice channels."),
        _("Use a standard capacity, or explain the deviation of %(deviation_khz)s kHz."),
    ),
    Problem.NO_DEVIATION: (
        _("The frequency deviation is not stated."),
        _("State it, or explain that the radio does not use frequency modulation."),
    ),
    Problem.HIGH_CAPACITY: (
        _(
            "At %(capacity_mbps)s Mbit/s, the system is above low and medium capacity "
            "(%(limit_mbps)s Mbit/s)."
        ),
        _("Lower the capacity, or explain why it is needed."),
    ),
    # Power
    Problem.POWER_OUT_OF_RANGE: (
        _(
            "The power is %(power_dbm)s dBm, but %(model)s gives from %(least_dbm)s to "
            "%(most_dbm)s dBm."
        ),
        _("Set a power within that range, or choose another radio."),
    ),
    Problem.POWER_OVER_LIMIT: (
        _("The power is %(power_dbm)s dBm, and the rule set allows %(limit_dbm)s dBm."),
        _("Lower the power. A larger dish makes up the margin."),
    ),
    Problem.EIRP_OVER_LIMIT: (
        _("The EIRP is %(eirp_dbw)s dBW, above the limit of %(limit_dbw)s dBW."),
        _("Lower the power by %(excess_db)s dB."),
    ),
    Problem.EXCESS_POWER: (
        _(
            "The power of %(power_dbm)s dBm (ERP %(erp_dbm)s dBm) is %(excess_db)s dB above the "
            "least that meets the availability target."
        ),
        _(
            "Lower it to %(least_dbm)s dBm, as far as the target and the radio allow, or explain "
            "why more is needed."
        ),
    ),
    Problem.UNDER_TARGET: (
        _(
            "This end's signal misses the availability target of %(target_percent)s %%: its fade "
            "margin is %(margin_db)s dB, and it needs %(needed_db)s dB."
        ),
        _("Gain %(lacking_db)s dB by more power, larger dishes or a shorter hop."),
    ),
    # Channels
    Problem.OFF_PLAN: (
        _("This pair is not one of the rule set's channels for this system."),
        _("Pick a channel on the band."),
    ),
    Problem.WIDER_THAN_CHANNEL: (
        _("The radio takes %(bandwidth_mhz)s MHz, and the channel is %(width_mhz)s MHz wide."),
        _("Choose a narrower radio or a wider channel."),
    ),
    Problem.WIDER_THAN_NEEDED: (
        _(
            "The radio takes %(bandwidth_mhz)s MHz of a channel of %(width_mhz)s MHz, and would "
            "fit one of %(narrowest_mhz)s MHz."
        ),
        _("Pick a narrower channel, or explain why this one is needed."),
    ),
    Problem.WRONG_SPACING: (
        _("The pair is %(spacing_mhz)s MHz apart, and the radio is built for %(duplex_mhz)s MHz."),
        _("Pick the channel again, or choose a radio built for this spacing."),
    ),
    Problem.OUT_OF_BAND: (
        _("Interleaved go channel 1 passes the band's lower edge, and is never used (note 1)."),
        _("Pick another channel."),
    ),
    Problem.INTERLEAVED_FORBIDDEN: (
        _(
            "A system of %(voice_channels)s voice channels may not use interleaved channels: the "
            "limit is %(limit)s (note 2)."
        ),
        _("Pick a main channel."),
    ),
    Problem.INTERLEAVED_NEEDLESSLY: (
        _(
            "An interleaved channel is chosen while the main channel %(go_mhz)s/%(return_mhz)s MHz"
            " is free."
        ),
        _("Pick a main channel, or explain why the project needs this one."),
    ),
    Problem.TAKEN_BY_AUXILIARY: (
        _("With auxiliary channels, go channel 1 and return channel 12′ are out of use."),
        _("Pick another channel, or do without the auxiliaries."),
    ),
    Problem.NO_AUXILIARY: (
        _("The system uses auxiliary channels, but none is assigned."),
        _("Accept a proposal that includes them, or do without them."),
    ),
    Problem.OFF_GROUP: (
        _("Three pairs share the antenna, but not as one of the preferred groups."),
        _("Where they are free, prefer one of these groups: %(groups)s."),
    ),
    Problem.SAME_POLARISATION: (
        _("These adjacent analog channels share a polarisation."),
        _("Put odd channels on one polarisation and even channels on the other."),
    ),
    Problem.NEEDS_BOTH_POLARISATIONS: (
        _("A digital channel is assigned in both polarisations."),
        _("Pick the channel again, in both polarisations."),
    ),
    Problem.DIGITAL_AMONG_ANALOG: (
        _("This digital channel is in the arrangement that the link's analog system uses."),
        _("Move it to the other arrangement, or explain why it must stay."),
    ),
    Problem.OVERLAP: (
        _("These carriers overlap in the same polarisation."),
        _("Move one to another channel or polarisation."),
    ),
    Problem.MIXED_DIRECTIONS: (
        _("Each end transmits in both halves of the band, beside its own receivers."),
        _("Send every go channel from the same end."),
    ),
    # Interference
    Problem.BLOCKED: (
        _(
            "The channel is blocked: I/N reaches %(i_n_db)s dB, against a limit of %(limit_db)s "
            "dB. In conflict with: %(links)s."
        ),
        _(
            "Pick a free channel or apply a way out. Otherwise explain: approval will need a "
            "waiver."
        ),
    ),
    Problem.BLOCKED_BY_EARTH_STATION: (
        _(
            "The channel is blocked: it is %(excess_db)s dB over the limit at a satellite earth "
            "station. In conflict with: %(stations)s."
        ),
        _(
            "Pick a free channel or apply a way out. Otherwise explain: approval will need a "
            "waiver."
        ),
    ),
    Problem.DUCTING: (
        _(
            "In a duct, for about an hour a year, %(transmitter)s reaches %(receiver)s over "
            "%(distance_km)s km with an I/N of %(i_n_db)s dB. That is above the receiver's fade "
            "margin of %(margin_db)s dB, and would take its link down."
        ),
        _("Pick another channel or lower the power, or explain why this is acceptable."),
    ),
    Problem.NEIGHBOUR_OVER_LIMIT: (
        _(
            "The total I/N at a receiver of %(link)s (%(rx_mhz)s MHz) goes from %(before_db)s to "
            "%(after_db)s dB, over the limit of %(limit_db)s dB."
        ),
        _("Lower the power or pick another channel, or explain why this is acceptable."),
    ),
    Problem.HIGH_LOW: (
        _("High/low breach: on this site, %(links)s transmits in the other half of the band."),
        _("Swap the ends, so that the whole site transmits in one half."),
    ),
}
