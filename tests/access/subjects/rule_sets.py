"""Rule sets and their plans."""

from tests.access.roles import AUTHORITY, EVERYONE, STAFF

PAGES = {
    EVERYONE: """
        /plan/ /plan/norma-16-94/ /api/v1/rule-sets /api/v1/rule-sets/norma-04-79
    """,
    STAFF: """
        /admin/channels/ruleset/ /admin/channels/ruleset/{rule_set}/
        /admin/channels/ruleset/{rule_set}/change/ /admin/channels/ruleset/{rule_set}/history/
    """,
    AUTHORITY: """
        /admin/channels/ruleset/add/ /admin/channels/ruleset/{rule_set}/copy/
        /admin/channels/ruleset/{rule_set}/raster/ /admin/channels/ruleset/{rule_set}/default/
        /admin/channels/ruleset/{rule_set}/delete/
    """,
}

BUTTONS = {
    "/admin/channels/ruleset/{rule_set}/default/": AUTHORITY,
}

FORMS = [
    (AUTHORITY, "/admin/channels/ruleset/{rule_set}/copy/", "name=Outra&slug=outra"),
]
