"""The first page, the public register and the ways into a project."""

from channels.models import RuleSet
from tests.access.roles import AUTHORITY, EVERYONE, MEMBERS, NOBODY, SIGNATORY, SIGNED_IN, STAFF

PAGES = {
    EVERYONE: """
        / /healthz /favicon.ico /language/ /register/ /register/?q=secret /register/{link}/
        /register/export.csv /register/map.json?bbox=-50,-25,-45,-20 /api/v1/docs
        /api/v1/openapi.json /api/v1/links /api/v1/links/{link}/versions
        /study/?{sites}&a_antenna={proposed_antenna}&s0_radio={proposed_radio}
        /study/?{sites}&capacity_mbps=100 /study/places.json?q=secret
    """,
    SIGNED_IN: """
        /work/reservations/new/ /projects/new/?operator={operator}
        /api/v1/studies /api/v1/designs
    """,
    STAFF: """
        /admin/channels/visitorpolicy/ /admin/channels/visitorpolicy/1/
        /admin/channels/visitorpolicy/1/change/ /admin/channels/visitorpolicy/1/history/
    """,
    NOBODY: """
        /api/v1/ /admin/channels/visitorpolicy/add/ /admin/channels/visitorpolicy/1/delete/
    """,
}

BUTTONS = {}

FORMS = [
    (
        AUTHORITY,
        "/admin/channels/visitorpolicy/1/change/",
        "studies_by_address=1&studies_in_total=1&exports_by_address=1&exports_in_total=1",
    ),
    (MEMBERS, "/projects/new/", "operator={operator}&rule_set={open_rule_set}"),
    (MEMBERS, "/study/", "operator={operator}&draft={offer}&under=norma-04-79"),
    (SIGNATORY, "{reserve_url}", "operator={operator}&purpose=Expansão."),
]


def scene(operator, rival, people):
    return {"open_rule_set": RuleSet.objects.default().pk}
