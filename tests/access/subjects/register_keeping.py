"""Imports, audits and licences in the admin."""

from tests.access.roles import AUTHORITY, NOBODY, STAFF

PAGES = {
    STAFF: """
        /admin/channels/registerevent/ /admin/channels/registerevent/export.csv
        /admin/channels/registerevent/{event}/change/ /admin/stations/link/
        /admin/stations/link/export.csv /admin/stations/link/{changing_link}/change/
        /admin/stations/station/ /admin/stations/station/export.csv
        /admin/stations/station/{licensed_station}/change/ /admin/channels/audit/
        /admin/channels/audit/add/ /admin/channels/audit/{audit}/
        /admin/channels/audit/{audit}/change/ /admin/channels/audit/{audit}/history/
        /admin/channels/audit/{audit}/receivers.csv /admin/channels/registerimport/
        /admin/channels/registerimport/template.csv /admin/channels/registerimport/{upload}/
        /admin/channels/registerimport/{upload}/change/
        /admin/channels/registerimport/{upload}/history/
        /admin/channels/registerimport/{upload}/report.csv
    """,
    AUTHORITY: """
        /admin/channels/audit/{audit}/delete/ /admin/channels/registerimport/add/
    """,
    NOBODY: """
        /admin/stations/station/{station}/change/ /admin/channels/registerevent/add/
        /admin/stations/link/add/ /admin/stations/station/add/
        /admin/channels/registerimport/{upload}/delete/
    """,
}

BUTTONS = {
    "/admin/channels/registerimport/{upload}/change/": AUTHORITY,
}

FORMS = [
    (STAFF, "/admin/stations/link/{changing_link}/change/", "act=renew&renew-renewal={renewal}"),
    (
        AUTHORITY,
        "/admin/stations/link/{changing_link}/change/",
        "act=revoke&revoke-reason=Vencida.",
    ),
    (AUTHORITY, "/admin/channels/registerimport/{upload}/change/", "confirm=1"),
    (AUTHORITY, "/admin/channels/audit/{audit}/delete/", "post=yes"),
]
