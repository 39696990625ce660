import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts.errors import Refused
from accounts.verification import withdraw_verification
from channels.audit_basis import changes_since, changes_since_last_audit
from channels.imports.report import Outcome
from channels.models import Claim, EarthStation, RegisterEvent
from projects.keeping import earth_stations, undo
from projects.mail import desk_url
from projects.workflow import blocks, notices
from tests import project_builders as build
from tests.builders import licensed
from tests.cast import make_user
from tests.earth_stations import (
    HOLDER,
    STATION,
    current_station,
    earth_station,
    import_stations,
    protected,
)
from tests.files import LINK, table
from tests.projects.keeping.acts import audited, mail_to, run_import

ADD = "/admin/channels/earthstation/add/"
TYPED = STATION | {"lat": "22°27' S", "ground_m": 600, "low_mhz": "10,95", "reason": "Ofício 1."}


def enter(actor):
    return earth_stations.enter(
        reference="ET1", holder=HOLDER, design=earth_station(), actor=actor, reason="Ofício 1."
    )


def give(operator, actor):
    stations = EarthStation.objects.all()
    earth_stations.give(stations=stations, operator=operator, actor=actor, reason="Conferido.")


def test_staff_enter_change_and_remove_a_station(client, reviewer, authority):
    client.force_login(reviewer)
    refused = client.post(ADD, TYPED | {"satellite_lon_deg": "70"})
    assert "below the horizon" in refused.text
    assert "Ofício 1." in refused.text
    page = client.post(ADD, TYPED | {"satellite_lon_deg": "70 W"}).url
    assert (current_station().lat, current_station().low_mhz) == (-22.45, 10_950)
    assert "already has" in client.post(ADD, TYPED).text

    client.force_login(authority)
    edit = page.replace("change/", "edit/")
    shown = {field.name: field.value() or "" for field in client.get(edit).context["form"]}
    assert "No value differs" in client.post(edit, shown | {"reason": "Nada."}).text
    client.post(edit, shown | {"lat": "-22.5", "reason": "Vistoria."})
    assert (current_station().lat, current_station().ground_m) == (-22.5, None)
    stale = client.post(edit, shown | {"gain_dbi": "50", "reason": "Outra."})
    assert "has changed since you opened it" in stale.text

    history = client.post(page, {"act": "remove", "remove-reason": "Desativada."}, follow=True).text
    assert not Claim.objects.exists()
    for text in ("Ofício 1.", "Vistoria.", "Desativada.", "−22.45", "−22.5", str(reviewer)):
        assert text in history


def test_no_import_brings_a_removed_station_back_but_the_authority_can(authority):
    station = enter(authority)
    earth_stations.remove(station=station, actor=authority, reason="Desativada.")
    with pytest.raises(Refused, match="no longer in the register"):
        earth_stations.remove(station=station, actor=authority, reason="De novo.")
    assert import_stations(table(STATION)).report[Outcome.EARTH_STATION_GONE] == 1
    assert not Claim.objects.exists()

    values = {"holder": HOLDER, "design": earth_station(), "reason": "Reativada."}
    earth_stations.change(station=station, from_version=1, actor=authority, **values)
    assert Claim.objects.get().reference == "ET1"


def test_a_holder_s_stations_are_given_seen_and_taken_back(
    client, rival, rival_signatory, reviewer, authority
):
    other = STATION | {"reference": "ET3", "holder": "Outra"}
    import_stations(table(STATION, STATION | {"reference": "ET2"}, other))
    client.force_login(reviewer)
    form = {"give-operator": rival.pk, "give-whole_holder": "on", "give-reason": "Conferido."}
    client.post(desk_url(EarthStation.objects.earliest("pk")), {"act": "give", **form})
    assert "ET1, ET2" in mail_to(rival_signatory).html
    import_stations(table(STATION | {"height_m": 9}))
    assert sorted(rival.claims.values_list("reference", flat=True)) == ["ET1", "ET2"]

    client.force_login(rival_signatory)
    for name in ("projects:home", "projects:earth_stations"):
        page = client.get(reverse(name)).text
        assert (">ET2</a>" in page, ">ET3</a>" in page) == (True, False)

    first = EarthStation.objects.filter(reference="ET1")
    earth_stations.take_back(stations=first, actor=authority, reason="Engano.")
    assert "taken out of the account" in mail_to(rival_signatory).subject
    withdraw_verification(operator=rival, reason="Fraude.", by=authority)
    assert not rival.claims.exists()
    assert not rival.earth_stations.exists()


def test_nobody_acts_for_an_operator_of_their_own(rival, reviewer):
    partial = make_user("partial", {rival: "signatory"}, role="authority")
    job = import_stations(table(STATION))
    with pytest.raises(PermissionDenied):
        give(rival, partial)
    give(rival, reviewer)
    station, why = EarthStation.objects.get(), {"actor": partial, "reason": "Meu."}
    with pytest.raises(PermissionDenied):
        earth_stations.remove(station=station, **why)
    with pytest.raises(PermissionDenied):
        earth_stations.change(
            station=station, from_version=1, holder=HOLDER, design=earth_station(), **why
        )
    assert undo.obstacles(job) == ["Earth station ET1 has changed since: Given to its operator."]


def test_a_later_station_calls_for_an_audit_and_shows_in_it(reviewer):
    run_import(table(LINK), "enlaces.csv")
    before = audited()
    import_stations(table(STATION))
    assert changes_since(before) == ["An import has changed the register, or has been undone."]

    audit = audited()
    conflict = audit.conflicts.get(receiver__reference="ET1")
    assert (conflict.reference, conflict.is_new) == ("L1", True)
    assert conflict.imported_from == "estacoes.csv"
    assert conflict.receiver.link_url == "/register/earth-stations/find/?reference=ET1"

    protected(earth_station(), "ET2")
    assert changes_since(audit) == ["An earth station has been entered, changed or removed."]


def test_a_register_with_links_and_stations_calls_for_its_first_audit(reviewer):
    enter(reviewer)
    assert changes_since_last_audit() == []
    licensed()
    assert "has earth stations" in changes_since_last_audit()[0]


def test_a_pending_project_that_it_blocks_is_told_and_needs_a_waiver(operator, signatory, reviewer):
    project = build.submitted(operator)
    enter(reviewer)
    blocks.tell_newly_blocked()
    assert "ET1" in mail_to(signatory).html
    with pytest.raises(Refused):
        build.approve(project, reviewer)


def test_an_objection_ends_with_the_station(operator, rival, rival_signatory, authority):
    station = protected(earth_station(), operator=rival)
    project = build.submitted(operator, warnings=["blocked-by-earth-station"])
    notice = project.notices.get()
    notices.answer(notice=notice, actor=rival_signatory, answer="objection", comment="Não.")
    notices.lift_groundless_objections()
    assert project.notices.objections().exists()

    earth_stations.remove(station=station, actor=authority, reason="Desativada.")

    assert not project.notices.objections().exists()


def test_imports_are_undone_last_first_and_leave_the_links_alone(client, authority):
    run_import(table(LINK))
    first = import_stations(table(STATION | {"height_m": 8}))
    rows = STATION | {"height_m": 80, "holder": "Errada"}, STATION | {"reference": "ET2"}
    second = import_stations(table(*rows), "errado.csv")
    with pytest.raises(Refused, match=r"ET1 has changed since: Imported \(errado.csv\)"):
        undo.undo_import(job=first, actor=authority, reason="Engano.")

    client.force_login(authority)
    page = reverse("admin:channels_registerimport_undo", args=[second.pk])
    shown = client.get(page).context
    assert (shown["removed"], shown["restored"]) == (1, 1)
    client.post(page, {"reason": "Engano."})
    claim = Claim.objects.get(kind="earth-station")
    assert (claim.holder, claim.terminals.get().height_m) == (HOLDER, 8)

    undo.undo_import(job=first, actor=authority, reason="Engano.")
    assert Claim.objects.get().reference == "L1"
    assert RegisterEvent.objects.standing().count() == 1
    assert import_stations(table(*rows)).report[Outcome.EARTH_STATION_ADDED] == 2


def test_a_waiver_keeps_its_station_s_import_in_place(operator, reviewer):
    job = import_stations(table(STATION))
    project = build.submitted(operator, warnings=["blocked-by-earth-station"])
    build.approve(project, reviewer, waiver="Haverá blindagem.")
    assert "waived a conflict with earth station ET1" in undo.obstacles(job)[0]
