"""Terrain, on the site and in the admin."""

from tests.access.roles import AUTHORITY, EVERYONE, NOBODY, SIGNED_IN, STAFF

PAGES = {
    EVERYONE: """
        /terrain/relief/8/0/0.png
    """,
    SIGNED_IN: """
        /terrain/fetch/ /terrain/ground/?lat=-22.9&lon=-47
        /terrain/profile/?{sites}
    """,
    STAFF: """
        /admin/stations/terraintile/ /admin/stations/terraintile/{tile}/
        /admin/stations/terraintile/{tile}/change/ /admin/stations/terraintile/{tile}/history/
        /admin/stations/terraintile/progress/
    """,
    AUTHORITY: """
        /admin/stations/terraintile/add/ /admin/stations/terraintile/{tile}/delete/
        /admin/stations/terraintile/source/ /admin/stations/terraintile/fetch/
        /admin/stations/terraintile/sheets/{sheet}/delete/
    """,
    NOBODY: """
        /terrain/fetch/?ticket=S23W044
    """,
}

BUTTONS = {}

FORMS = [
    (AUTHORITY, "/admin/stations/terraintile/{tile}/delete/", "post=yes"),
    (AUTHORITY, "/admin/stations/terraintile/sheets/{sheet}/delete/", "post=yes"),
    (AUTHORITY, "/admin/stations/terraintile/source/", "kind=off"),
]
