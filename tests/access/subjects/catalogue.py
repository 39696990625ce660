"""The catalogue of antennas and radios."""

from tests.access.roles import AUTHORITY, EVERYONE, NOBODY, STAFF

PAGES = {
    EVERYONE: """
        /catalogue/ /catalogue/?q=secret /catalogue/antennas/{antenna}/ /catalogue/radios/
        /catalogue/antennas/search/?q=secret&operator={operator}
        /catalogue/radios/search/?id={proposed_radio}&operator={operator}
    """,
    STAFF: """
        /admin/stations/antenna/ /admin/stations/antenna/add/ /admin/stations/antenna/import/
        /admin/stations/antenna/export.csv /admin/stations/antenna/template.csv
        /admin/stations/antenna/{antenna}/ /admin/stations/antenna/{antenna}/history/
        /admin/stations/antenna/{proposed_antenna}/change/
        /admin/stations/antenna/{proposed_antenna}/certificate/ /admin/stations/radio/
        /admin/stations/radio/add/ /admin/stations/radio/import/ /admin/stations/radio/export.csv
        /admin/stations/radio/template.csv /admin/stations/radio/{proposed_radio}/
        /admin/stations/radio/{proposed_radio}/history/
        /admin/stations/radio/{proposed_radio}/change/
        /admin/stations/radio/{proposed_radio}/certificate/
    """,
    AUTHORITY: """
        /admin/stations/antenna/{antenna}/delete/ /admin/stations/radio/{proposed_radio}/delete/
    """,
    NOBODY: """
        /catalogue/antennas/{proposed_antenna}/
    """,
}

BUTTONS = {}

FORMS = []
