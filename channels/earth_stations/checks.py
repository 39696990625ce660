"""What an earth station's values must satisfy together, in a table and in a form alike."""

from django.utils.translation import gettext as _

from channels.earth_stations.design import EarthStationDesign
from stations.spelling import figure


def faults_of(design: EarthStationDesign) -> dict[str, str]:
    """A message for each field that is at fault."""
    faults = {}
    low_mhz, high_mhz = design.range_mhz
    if low_mhz >= high_mhz:
        at_fault = "low_mhz" if design.high_mhz is None else "high_mhz"
        message = _(
            "The station would receive from %(low)s to %(high)s MHz. Give both frequencies, with "
            "the lowest under the highest."
        )
        faults[at_fault] = message % {"low": figure(low_mhz, 3), "high": figure(high_mhz, 3)}

    if design.look_angles_deg is None:
        return faults
    _azimuth_deg, elevation_deg = design.look_angles_deg
    if design.min_elevation_deg is not None:
        faults["min_elevation_deg"] = _(
            "Give either a satellite or a least elevation. Keep the least elevation if the dish "
            "may turn to other satellites."
        )
    elif elevation_deg < 0:
        message = _(
            "From this station, a satellite at %(satellite)s is below the horizon. Look for a "
            "lost minus sign: south and west are negative."
        )
        faults["satellite_lon_deg"] = message % {"satellite": design.satellite}
    return faults
