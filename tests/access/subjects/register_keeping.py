"""Imports, audits and licences in the admin."""

from stations.models import Link
from tests.access.roles import AUTHORITY, NOBODY, STAFF
from tests.files import LINK, table
from tests.projects.keeping.acts import run_import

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
        /admin/channels/registerimport/{written_import}/undo/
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
    (AUTHORITY, "/admin/channels/registerimport/{written_import}/undo/", "reason=Engano."),
    (
        STAFF,
        "/admin/stations/link/{imported_link}/change/",
        "act=give&give-operator={operator}&give-reason=Conferido.",
    ),
    (
        AUTHORITY,
        "/admin/stations/link/{link}/change/",
        "act=transfer&transfer-operator={rival}&transfer-reason=Venda.",
    ),
    (AUTHORITY, "/admin/stations/link/{link}/change/", "act=take-back&take-back-reason=Engano."),
]


def scene(operator, rival, people):
    job = run_import(table(LINK | {"reference": "I1", "a_lon": -60, "b_lon": -60}))
    return {"written_import": job, "imported_link": Link.objects.get(reference="I1")}
