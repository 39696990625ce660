"""Who may open each address, do each thing and read each private text.

A `{name}` is an object of `tests.access_scene`, and the operator's unless its name says otherwise.
"""

NOBODY = frozenset()
OUTSIDER = frozenset({"outsider"})
DRAFTER = frozenset({"drafter"})
SIGNATORY = frozenset({"signatory"})
RIVAL_SIGNATORY = frozenset({"rival_signatory"})
AUTHORITY = frozenset({"authority"})
MEMBERS = DRAFTER | SIGNATORY | {"consultant"}
RIVALS = RIVAL_SIGNATORY | {"consultant"}
STAFF = AUTHORITY | {"reviewer"}
SIGNED_IN = OUTSIDER | MEMBERS | RIVALS | STAFF
EVERYONE = SIGNED_IN | {"visitor"}

_SITES = "a_lat=-22.9&a_lon=-47&b_lat=-22.8&b_lon=-47&a_height_m=40&b_height_m=40"

_PAGES = {
    EVERYONE: """
        / /healthz /favicon.ico /language/ /plan/ /plan/norma-16-94/
        /register/ /register/?q=secret /register/{link}/ /register/export.csv
        /register/map.json?bbox=-50,-25,-45,-20
        /catalogue/ /catalogue/?q=secret /catalogue/antennas/{antenna}/ /catalogue/radios/
        /terrain/relief/8/0/0.png /verify/ /verify/{code}/

        /accounts/login/ /accounts/logout/ /accounts/signup/ /accounts/inactive/
        /accounts/confirm-email/ /accounts/confirm-email/{confirmation_key}/
        /accounts/password/reset/ /accounts/password/reset/done/
        /accounts/password/reset/key/{reset_key}/ /accounts/password/reset/key/done/
        /admin/logout/ /admin/password_change/

        /api/v1/docs /api/v1/openapi.json /api/v1/rule-sets /api/v1/rule-sets/norma-04-79
        /api/v1/links /api/v1/links/{link}/versions
    """,
    SIGNED_IN: f"""
        /accounts/profile/ /accounts/tokens/ /accounts/email/ /accounts/password/change/
        /accounts/password/set/ /accounts/reauthenticate/
        /accounts/login/code/confirm/ /accounts/2fa/authenticate/
        /accounts/2fa/ /accounts/2fa/reauthenticate/
        /accounts/2fa/totp/activate/ /accounts/2fa/totp/deactivate/ /accounts/2fa/recovery-codes/
        /accounts/2fa/recovery-codes/generate/ /accounts/2fa/recovery-codes/download/

        /operators/ /operators/new/
        /work/ /work/projects/ /work/projects/?format=csv&q=secret /work/links/ /work/notices/
        /work/reservations/ /work/reservations/?format=csv /work/reservations/new/
        /projects/new/?operator={{operator}} /projects/from-spreadsheet/?operator={{operator}}
        /projects/from-spreadsheet/template.csv
        /study/?{_SITES}&a_antenna={{proposed_antenna}}&s0_radio={{proposed_radio}}
        /stations/ /stations/?operator={{operator}} /stations/add/?operator={{operator}}
        /stations/import/ /stations/template.csv /stations/export.csv?operator={{operator}}
        /terrain/fetch/ /terrain/ground/?lat=-22.9&lon=-47 /terrain/profile/?{_SITES}

        /api/v1/studies /api/v1/designs /api/v1/projects /api/v1/projects?operator={{operator}}
    """,
    MEMBERS: """
        /operators/{operator}/ /work/?operator={operator} /work/projects/?operator={operator}
        /work/links/{link}/ /projects/change/{link}/ /stations/{station}/
        /stations/{station}/delete/
        /work/reservations/{granted}/ /work/reservations/{forwarded}/
        /work/reservations/{granted}/take-up/

        /projects/{draft}/ /projects/{draft}/design.csv /projects/{draft}/delete/
        /projects/{draft}/edit/ /projects/{draft}/edit/start/ /projects/{draft}/edit/route/
        /projects/{draft}/edit/emitters/ /projects/{draft}/edit/declaration/
        /projects/{draft}/edit/check/ /projects/{draft}/edit/hops/1/stations/
        /projects/{draft}/edit/hops/1/equipment/ /projects/{draft}/edit/hops/1/channels/
        /projects/{draft}/edit/hops/1/budget/ /projects/{draft}/edit/hops/1/propose/
        /attachments/{draft_file}/ /attachments/{draft_file}/remove/ /attachments/{unfiled_file}/
        /projects/{filed}/ /projects/{filed}/submitted/ /api/v1/projects/{draft}
        /api/v1/projects/{returned} /projects/{change}/
    """,
    SIGNATORY: """
        /operators/{operator}/amend/ /operators/{operator}/invite/
        /operators/{operator}/fistel/{fistel}/remove/ /accounts/tokens/{signatory_token}/revoke/
        /projects/{filed}/withdraw/ /work/links/{link}/renew/ /work/links/{link}/give-up/
        /work/reservations/{granted}/extend/ /work/reservations/{granted}/release/
    """,
    SIGNATORY | DRAFTER: "/members/{drafter_membership}/",
    SIGNATORY | OUTSIDER: "/invitations/{outsider_invitation}/drop/",
    OUTSIDER: "/invitations/{outsider_invitation}/accept/",
    RIVALS: "/work/notices/{rival_notice}/ /projects/{rival_draft}/edit/hops/1/equipment/",
    MEMBERS | STAFF: """
        /attachments/{filed_file}/ /revisions/{revision}/project.pdf
        /decisions/{decision}/decision.pdf
    """,
    STAFF: """
        /admin/ /admin/login/ /admin/password_change/done/ /admin/jsi18n/ /admin/projects/
        /admin/autocomplete/?app_label=projects&model_name=revision&field_name=project

        /admin/projects/project/?stage=all /admin/projects/project/?stage=draft&q=secret
        /admin/projects/project/export.csv?stage=all /admin/projects/project/{filed}/change/
        /admin/projects/project/{returned}/change/ /admin/projects/project/{returned}/links/1/
        /admin/projects/projectrequest/ /admin/projects/projectrequest/export.csv
        /admin/projects/projectrequest/add/ /admin/projects/projectrequest/{demand}/change/
        /admin/projects/renewal/ /admin/projects/renewal/export.csv
        /admin/projects/renewal/{renewal}/change/
        /admin/channels/reservation/ /admin/channels/reservation/export.csv
        /admin/channels/reservation/{forwarded}/change/
        /admin/channels/registerevent/ /admin/channels/registerevent/export.csv
        /admin/channels/registerevent/{event}/change/
        /admin/stations/link/ /admin/stations/link/export.csv
        /admin/stations/link/{changing_link}/change/
        /admin/stations/station/ /admin/stations/station/export.csv
        /admin/stations/station/{licensed_station}/change/

        /admin/accounts/operator/ /admin/accounts/operator/{operator}/
        /admin/accounts/operator/{operator}/change/ /admin/accounts/operator/{operator}/history/
        /admin/accounts/operator/export.csv /admin/accounts/outgoingmail/export.csv
        /admin/accounts/outgoingmail/?state__exact=waiting
        /admin/accounts/outgoingmail/{reset_mail}/ /admin/accounts/outgoingmail/{reset_mail}/change/
        /admin/accounts/outgoingmail/{reset_mail}/history/ /admin/accounts/user/{user}/

        /admin/stations/antenna/ /admin/stations/antenna/add/ /admin/stations/antenna/import/
        /admin/stations/antenna/export.csv /admin/stations/antenna/template.csv
        /admin/stations/antenna/{antenna}/ /admin/stations/antenna/{antenna}/history/
        /admin/stations/antenna/{proposed_antenna}/change/
        /admin/stations/antenna/{proposed_antenna}/certificate/
        /admin/stations/radio/ /admin/stations/radio/add/ /admin/stations/radio/import/
        /admin/stations/radio/export.csv /admin/stations/radio/template.csv
        /admin/stations/radio/{proposed_radio}/ /admin/stations/radio/{proposed_radio}/history/
        /admin/stations/radio/{proposed_radio}/change/
        /admin/stations/radio/{proposed_radio}/certificate/
        /admin/stations/terraintile/ /admin/stations/terraintile/{tile}/
        /admin/stations/terraintile/{tile}/change/ /admin/stations/terraintile/{tile}/history/
        /admin/stations/terraintile/progress/

        /admin/channels/ruleset/ /admin/channels/ruleset/{rule_set}/
        /admin/channels/ruleset/{rule_set}/change/ /admin/channels/ruleset/{rule_set}/history/
        /admin/channels/audit/ /admin/channels/audit/add/ /admin/channels/audit/{audit}/
        /admin/channels/audit/{audit}/change/ /admin/channels/audit/{audit}/history/
        /admin/channels/audit/{audit}/receivers.csv
        /admin/channels/registerimport/ /admin/channels/registerimport/template.csv
        /admin/channels/registerimport/{upload}/ /admin/channels/registerimport/{upload}/change/
        /admin/channels/registerimport/{upload}/history/
        /admin/channels/registerimport/{upload}/report.csv
    """,
    AUTHORITY: """
        /admin/accounts/user/ /admin/accounts/user/{user}/change/
        /admin/accounts/user/{user}/history/ /admin/accounts/user/export.csv
        /admin/channels/ruleset/add/ /admin/channels/ruleset/{rule_set}/copy/
        /admin/channels/ruleset/{rule_set}/raster/ /admin/channels/ruleset/{rule_set}/default/
        /admin/channels/ruleset/{rule_set}/delete/
        /admin/channels/audit/{audit}/delete/ /admin/channels/registerimport/add/
        /admin/stations/antenna/{antenna}/delete/ /admin/stations/radio/{proposed_radio}/delete/
        /admin/stations/terraintile/add/ /admin/stations/terraintile/{tile}/delete/
        /admin/stations/terraintile/source/ /admin/stations/terraintile/fetch/
        /admin/stations/terraintile/sheets/{sheet}/delete/
    """,
    NOBODY: """
        /inbox/ /inbox/{reset_mail}/ /inbox/{reset_mail}/html/ /api/v1/
        /accounts/reauthenticate/code/ /accounts/reauthenticate/code/confirm/
        /catalogue/antennas/{proposed_antenna}/ /terrain/fetch/?ticket=S23W044
        /operators/{rival}/fistel/{fistel}/remove/

        /admin/r/{project_type}/{draft}/
        /admin/projects/project/{draft}/change/ /admin/projects/project/{draft}/links/1/
        /admin/stations/station/{station}/change/
        /admin/projects/project/?stage=all&design_json__icontains=secret
        /admin/accounts/operator/?projects={draft}
        /admin/accounts/outgoingmail/?text__contains=reset
        /admin/accounts/user/?password__startswith=m

        /admin/projects/project/add/ /admin/projects/renewal/add/ /admin/channels/reservation/add/
        /admin/channels/registerevent/add/ /admin/stations/link/add/ /admin/stations/station/add/
        /admin/accounts/operator/add/ /admin/accounts/operator/{operator}/delete/
        /admin/accounts/outgoingmail/add/ /admin/accounts/outgoingmail/{reset_mail}/delete/
        /admin/accounts/user/add/ /admin/accounts/user/{user}/delete/
        /admin/channels/registerimport/{upload}/delete/
    """,
}
PAGES = [(who, address) for who, addresses in _PAGES.items() for address in addresses.split()]

# What an empty POST does something at. Everywhere else it must change nothing.
BUTTONS = {
    "/accounts/confirm-email/{confirmation_key}/": EVERYONE,
    "/invitations/{outsider_invitation}/accept/": OUTSIDER,
    "/invitations/{outsider_invitation}/drop/": SIGNATORY | OUTSIDER,
    "/operators/{operator}/fistel/{fistel}/remove/": SIGNATORY,
    "/accounts/tokens/{signatory_token}/revoke/": SIGNATORY,
    "/stations/{station}/delete/": MEMBERS,
    "/projects/{draft}/delete/": MEMBERS,
    "/attachments/{draft_file}/remove/": MEMBERS,
    "/projects/{filed}/withdraw/": SIGNATORY,
    "/work/links/{link}/renew/": SIGNATORY,
    "/work/links/{link}/give-up/": SIGNATORY,
    "/work/reservations/{granted}/take-up/": MEMBERS,
    "/work/reservations/{granted}/release/": SIGNATORY,
    "/admin/channels/ruleset/{rule_set}/default/": AUTHORITY,
    "/admin/channels/registerimport/{upload}/change/": AUTHORITY,
}

_PROJECT = "/admin/projects/project/{filed}/change/"
_LINK = "/admin/stations/link/{changing_link}/change/"
_RESERVATION = "/admin/channels/reservation/{forwarded}/change/"
_NEW = "operator={operator}&token={uuid}"

# Forms that are filled in rightly, and the only people for whom they change anything.
FORMS = [
    (MEMBERS, "/projects/new/", _NEW + "&rule_set={rule_set}"),
    (MEMBERS, "/study/", _NEW + "&draft={offer}"),
    (NOBODY, "/study/", "action=show&a_find=secret&a_antenna={proposed_antenna}"),
    (MEMBERS, "/stations/{station}/", "name=Pico&lat=-22&lon=-47"),
    (MEMBERS, "/projects/change/{link}/", "antennas=on"),
    (MEMBERS, "/projects/{filed}/", "text=Bom dia."),
    (NOBODY, "/attachments/{filed_file}/remove/", ""),
    (
        RIVALS,
        "/projects/{rival_draft}/edit/hops/1/equipment/",
        "action=show&seen={rival_equipment_seen}&a_antenna={proposed_antenna}",
    ),
    (SIGNATORY, "/projects/{draft}/edit/check/", "action=submit&seen={seen}&checked={checked}"),
    (SIGNATORY, "{reserve_url}", _NEW + "&purpose=Expansão."),
    (SIGNATORY, "/work/reservations/{granted}/extend/", "until={next_year}&reason=Obra."),
    (SIGNATORY, "/operators/{operator}/", "fistel_numbers=00000000002"),
    (SIGNATORY, "/operators/{operator}/invite/", "email=guest@example.com&role=signatory"),
    (SIGNATORY, "/members/{drafter_membership}/", "role=signatory"),
    (RIVAL_SIGNATORY, "/work/notices/{rival_notice}/", "answer=consent"),
    (STAFF, _PROJECT, "act=reject&reject-revision={revision}&reject-reason=Não."),
    (NOBODY, _PROJECT, "act=reject&reject-revision={returned_revision}&reject-reason=Não."),
    (STAFF, _LINK, "act=renew&renew-renewal={renewal}"),
    (AUTHORITY, _LINK, "act=revoke&revoke-reason=Vencida."),
    (AUTHORITY, _RESERVATION, "act=grant&grant-last_day={next_year}"),
    (AUTHORITY, "/admin/projects/project/{approved}/change/", "act=annul&annul-reason=Engano."),
    (AUTHORITY, "/admin/accounts/user/{user}/change/", "role=authority&is_active=on"),
    (AUTHORITY, "/admin/accounts/operator/{operator}/change/", "decision=invite&email=a@b.example"),
    (AUTHORITY, "/admin/channels/registerimport/{upload}/change/", "confirm=1"),
    (AUTHORITY, "/admin/channels/ruleset/{rule_set}/copy/", "name=Outra&slug=outra"),
    (AUTHORITY, "/admin/channels/audit/{audit}/delete/", "post=yes"),
    (AUTHORITY, "/admin/stations/terraintile/{tile}/delete/", "post=yes"),
    (AUTHORITY, "/admin/stations/terraintile/sheets/{sheet}/delete/", "post=yes"),
    (AUTHORITY, "/admin/stations/terraintile/source/", "kind=off"),
]

# No answer to anyone else may hold these texts.
SECRETS = {
    "secret-draft-title": MEMBERS,
    "secret-draft-site": MEMBERS,
    "secret-draft-file": MEMBERS,
    "secret-change-site": MEMBERS,
    "secret-working-copy": MEMBERS,
    "secret-unfiled-file": MEMBERS,
    "secret-own-station": MEMBERS,
    "secret-filed-title": MEMBERS | STAFF,
    "secret-filed-file": MEMBERS | STAFF,
    "secret-message": MEMBERS | STAFF,
    "secret-proposed-antenna": MEMBERS | STAFF,
    "secret-proposed-radio": MEMBERS | STAFF,
    "drafter@example.com": MEMBERS | STAFF,
    "secret-certificate": STAFF,
    "secret-note": STAFF,
    "secret-remark": STAFF,
    "secret-reset-link": NOBODY,
}
