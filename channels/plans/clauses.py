"""What Norma 04/79 asks beyond its tables. Under other rule sets none of it applies."""

from channels.choices import Polarisation
from stations.choices import System

Group = tuple[int, ...]  # channel numbers


class Clauses:
    """A rule set that is only its channels and its limits."""

    prescribes_arrangements = False
    prescribes_deviations = False
    is_for_public_correspondence = False
    forbidden_go_mhz: tuple[float, ...] = ()

    def polarisations(self, system: System | None) -> tuple[Polarisation, ...]:
        """The polarisations in which a channel is assigned to this kind of system."""
        return tuple(Polarisation)

    def alternates_polarisation(self, system: System | None) -> bool:
        """Whether adjacent channels of this kind of system must be on opposite polarisations."""
        return False

    def groups_for(self, pair_count: int) -> tuple[Group, ...]:
        """The preferred sets of channels for so many pairs on one antenna."""
        return ()


class Norma0479Clauses(Clauses):
    # Interleaved channels only where main ones will not do (3.1.1.3), and digital systems apart
    # from analog ones (3.2.1.3).
    prescribes_arrangements = True
    prescribes_deviations = True  # 3.1 and 3.1.2
    is_for_public_correspondence = True  # 1.1
    forbidden_go_mhz = (10_695,)  # interleaved channel 1 passes the band's edge (3.1.1.3, note 1)

    def polarisations(self, system: System | None) -> tuple[Polarisation, ...]:
        if system == System.DIGITAL:  # 3.2
            return (Polarisation.HV,)
        return (Polarisation.H, Polarisation.V)

    def alternates_polarisation(self, system: System | None) -> bool:
        return system == System.ANALOG  # 3.1.1.6

    def groups_for(self, pair_count: int) -> tuple[Group, ...]:
        if pair_count == 3:  # 3.1.1.5
            return ((1, 5, 9), (2, 6, 10), (3, 7, 11), (4, 8, 12))
        return ()
