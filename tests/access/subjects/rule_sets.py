"""Rule sets and their plans."""

from tests.access.roles import AUTHORITY, EVERYONE, STAFF

PAGES = {
    EVERYONE: """
        /plan/ /plan/norma-16-94/ /api/v1/rule-sets /api/v1/rule-sets/norma-04-79
    """,
    STAFF: """
        /admin/channels/ruleset/ /admin/channels/ruleset/{rule_set}/
        /admin/channels/ruleset/{rule_set}/change/ /admin/channels/ruleset/{rule_set}/history/
        /admin/channels/ruleset/template.csv
    """,
    AUTHORITY: """
        /admin/channels/ruleset/add/ /admin/channels/ruleset/{rule_set}/copy/
        /admin/channels/ruleset/{rule_set}/raster/ /admin/channels/ruleset/{rule_set}/default/
        /admin/channels/ruleset/{rule_set}/delete/ /admin/channels/ruleset/import/
        /admin/channels/ruleset/{rule_set}/open/ /admin/channels/ruleset/{rule_set}/close/
        /admin/channels/ruleset/{rule_set}/revoke/ /admin/channels/ruleset/{rule_set}/channels/
    """,
}

BUTTONS = {
    "/admin/channels/ruleset/{rule_set}/default/": AUTHORITY,
    "/admin/channels/ruleset/{rule_set}/open/": AUTHORITY,
    "/admin/channels/ruleset/{rule_set}/close/": AUTHORITY,
    "/admin/channels/ruleset/{rule_set}/revoke/": AUTHORITY,
}

FORMS = [
    (AUTHORITY, "/admin/channels/ruleset/{rule_set}/copy/", "name=Outra&slug=outra"),
]
