"""The steps of a filing, and the operator's stations."""

from tests.access.roles import MEMBERS, RIVALS, SIGNATORY, SIGNED_IN

PAGES = {
    SIGNED_IN: """
        /projects/from-spreadsheet/?operator={operator} /projects/from-spreadsheet/template.csv
        /stations/ /stations/?operator={operator} /stations/add/?operator={operator}
        /stations/import/ /stations/template.csv /stations/export.csv?operator={operator}
    """,
    MEMBERS: """
        /projects/change/{link}/ /stations/{station}/ /stations/{station}/delete/
        /projects/{draft}/edit/ /projects/{draft}/edit/start/ /projects/{draft}/edit/route/
        /projects/{draft}/edit/emitters/ /projects/{draft}/edit/declaration/
        /projects/{draft}/edit/check/ /projects/{draft}/edit/hops/1/stations/
        /projects/{draft}/edit/hops/1/equipment/ /projects/{draft}/edit/hops/1/channels/
        /projects/{draft}/edit/hops/1/budget/ /projects/{draft}/edit/hops/1/propose/
    """,
    RIVALS: """
        /projects/{rival_draft}/edit/hops/1/equipment/
    """,
}

BUTTONS = {
    "/stations/{station}/delete/": MEMBERS,
}

FORMS = [
    (MEMBERS, "/stations/{station}/", "name=Pico&lat=-22&lon=-47"),
    (MEMBERS, "/projects/change/{link}/", "antennas=on"),
    (
        RIVALS,
        "/projects/{rival_draft}/edit/hops/1/equipment/",
        "action=show&seen={rival_equipment_seen}&a_antenna={proposed_antenna}",
    ),
    (SIGNATORY, "/projects/{draft}/edit/check/", "action=submit&seen={seen}&checked={checked}"),
]
