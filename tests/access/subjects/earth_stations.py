"""Earth stations: in public, in their operator's account and in the admin."""

from tests.access.roles import AUTHORITY, EVERYONE, SIGNED_IN, STAFF
from tests.earth_stations import earth_station, protected

PAGES = {
    EVERYONE: """
        /register/earth-stations/ /register/earth-stations/{earth_station}/
        /register/earth-stations/find/?reference=ET1 /register/earth-stations/export.csv
        /register/earth-stations/map.json /api/v1/earth-stations
        /api/v1/earth-stations/{earth_station} /api/v1/earth-stations/{earth_station}/versions
    """,
    SIGNED_IN: "/work/earth-stations/",
    STAFF: """
        /admin/channels/earthstation/ /admin/channels/earthstation/add/
        /admin/channels/earthstation/export.csv /admin/channels/earthstation/{earth_station}/change/
        /admin/channels/registerimport/earth-stations/template.csv
    """,
    AUTHORITY: """
        /admin/channels/earthstation/{earth_station}/edit/
        /admin/channels/registerimport/earth-stations/
    """,
}

BUTTONS = {}

VALUES = "holder=Outra&lat=-10&lon=-55&reason=Ofício."
PAGE = "/admin/channels/earthstation/{earth_station}/change/"
FORMS = [
    (STAFF, "/admin/channels/earthstation/add/", f"reference=ET3&{VALUES}"),
    (AUTHORITY, "/admin/channels/earthstation/{earth_station}/edit/", f"from_version=1&{VALUES}"),
    (AUTHORITY, PAGE, "act=remove&remove-reason=Desativada."),
    (AUTHORITY, PAGE, "act=take-back&take-back-reason=Engano."),
    (
        STAFF,
        "/admin/channels/earthstation/{unclaimed_earth_station}/change/",
        "act=give&give-operator={operator}&give-reason=Conferido.",
    ),
]


def scene(operator, rival, people):
    out_of_reach = earth_station(azimuth_deg=20, distance_km=1500)
    return {
        "earth_station": protected(out_of_reach, operator=operator),
        "unclaimed_earth_station": protected(out_of_reach, "ET2"),
    }
