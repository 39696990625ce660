"""Projects, reservations and notices, for operators and staff."""

from tests.access.roles import (
    AUTHORITY,
    MEMBERS,
    NOBODY,
    RIVAL_SIGNATORY,
    RIVALS,
    SIGNATORY,
    SIGNED_IN,
    STAFF,
)

PAGES = {
    SIGNED_IN: """
        /work/ /work/projects/ /work/projects/?format=csv&q=secret /work/links/ /work/notices/
        /work/reservations/ /work/reservations/?format=csv /api/v1/projects
        /api/v1/projects?operator={operator}
    """,
    MEMBERS: """
        /work/?operator={operator} /work/projects/?operator={operator} /work/links/{link}/
        /work/reservations/{granted}/ /work/reservations/{forwarded}/
        /work/reservations/{granted}/take-up/ /projects/{draft}/ /projects/{draft}/design.csv
        /projects/{draft}/delete/ /attachments/{draft_file}/ /attachments/{draft_file}/remove/
        /attachments/{unfiled_file}/ /projects/{filed}/ /projects/{filed}/submitted/
        /api/v1/projects/{draft} /api/v1/projects/{returned} /projects/{change}/
    """,
    SIGNATORY: """
        /projects/{filed}/withdraw/ /work/links/{link}/renew/ /work/links/{link}/give-up/
        /work/reservations/{granted}/extend/ /work/reservations/{granted}/release/
    """,
    RIVALS: """
        /work/notices/{rival_notice}/
    """,
    MEMBERS | STAFF: """
        /attachments/{filed_file}/
    """,
    STAFF: """
        /admin/projects/
        /admin/autocomplete/?app_label=projects&model_name=revision&field_name=project
        /admin/projects/project/?stage=all /admin/projects/project/?stage=draft&q=secret
        /admin/projects/project/export.csv?stage=all /admin/projects/project/{filed}/change/
        /admin/projects/project/{returned}/change/ /admin/projects/project/{returned}/links/1/
        /admin/projects/projectrequest/ /admin/projects/projectrequest/export.csv
        /admin/projects/projectrequest/add/ /admin/projects/projectrequest/{demand}/change/
        /admin/projects/renewal/ /admin/projects/renewal/export.csv
        /admin/projects/renewal/{renewal}/change/ /admin/channels/reservation/
        /admin/channels/reservation/export.csv /admin/channels/reservation/{forwarded}/change/
    """,
    NOBODY: """
        /admin/r/{project_type}/{draft}/ /admin/projects/project/{draft}/change/
        /admin/projects/project/{draft}/links/1/
        /admin/projects/project/?stage=all&design_json__icontains=secret
        /admin/projects/project/add/ /admin/projects/renewal/add/ /admin/channels/reservation/add/
    """,
}

BUTTONS = {
    "/projects/{draft}/delete/": MEMBERS,
    "/attachments/{draft_file}/remove/": MEMBERS,
    "/projects/{filed}/withdraw/": SIGNATORY,
    "/work/links/{link}/renew/": SIGNATORY,
    "/work/links/{link}/give-up/": SIGNATORY,
    "/work/reservations/{granted}/take-up/": MEMBERS,
    "/work/reservations/{granted}/release/": SIGNATORY,
}

FORMS = [
    (MEMBERS, "/projects/{filed}/", "text=Bom dia."),
    (NOBODY, "/attachments/{filed_file}/remove/", ""),
    (SIGNATORY, "/work/reservations/{granted}/extend/", "until={next_year}&reason=Obra."),
    (RIVAL_SIGNATORY, "/work/notices/{rival_notice}/", "answer=consent"),
    (
        STAFF,
        "/admin/projects/project/{filed}/change/",
        "act=reject&reject-revision={revision}&reject-reason=Não.",
    ),
    (
        NOBODY,
        "/admin/projects/project/{filed}/change/",
        "act=reject&reject-revision={returned_revision}&reject-reason=Não.",
    ),
    (
        AUTHORITY,
        "/admin/channels/reservation/{forwarded}/change/",
        "act=grant&grant-last_day={next_year}",
    ),
    (AUTHORITY, "/admin/projects/project/{approved}/change/", "act=annul&annul-reason=Engano."),
]
