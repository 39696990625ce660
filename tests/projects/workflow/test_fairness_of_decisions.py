"""Who decides, on what, and what the neighbours are told of it."""

from dataclasses import replace
from datetime import timedelta
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts import suspension
from accounts.errors import Refused
from accounts.models import OutgoingMail, User
from channels.models import Claim, RuleSet
from channels.plans import rule_sets
from projects import correspondence, licences, reservations
from projects.models import Review
from projects.workflow import annulment, decisions, notices, submission
from stations.models import Antenna, Radio
from tests import project_builders as build
from tests.builders import DIGITAL, antenna, carrier, equipped, hop, licensed
from tests.cast import make_user
from tests.earth_stations import earth_station, protected
from tests.projects.desk.pages import do, offered, page_of, send
from tests.projects.workflow import acts
from tests.radio.tiles import write_tile

OBJECTION = "Não temos margem."


def last_mail(user):
    return OutgoingMail.objects.filter(recipient=user.email).latest("pk").text


# Objections


@pytest.fixture
def neighbours_link(rival):
    """Hears the default hop at −14.85 dB I/N."""
    return licensed(build.back_to_back(km=1), operator=rival)


@pytest.fixture
def disputed(operator, neighbours_link, rival_signatory):
    project = build.submitted(operator)
    answer(project, rival_signatory, "objection", OBJECTION)
    return project


def answer(project, actor, answer, comment=""):
    notice = project.notices.current().get()
    notices.answer(notice=notice, actor=actor, answer=answer, comment=comment)


def resubmit(project, reviewer, power_dbm):
    design = equipped(hop(carrier(), equipment=replace(DIGITAL, a_power_dbm=power_dbm)))
    build.edit(build.ask_for_changes(project, reviewer), systems=design.systems)
    return build.submit(project, warnings=["blocked", "under-target"])


def test_an_objection_stands_when_the_project_gets_worse(disputed, reviewer, rival_signatory):
    resubmit(disputed, reviewer, power_dbm=30)

    assert [notice.comment for notice in disputed.notices.objections()] == [OBJECTION]
    assert "Your objection stands" in last_mail(rival_signatory)
    with pytest.raises(Refused, match="objected"):
        build.approve(disputed, reviewer, waiver="Interesse público.")


def test_the_objector_has_a_new_period_to_answer_the_worse_revision(
    disputed, reviewer, rival_signatory
):
    resubmit(disputed, reviewer, power_dbm=25)
    assert disputed.notices.awaited()
    answer(disputed, rival_signatory, "objection", OBJECTION)
    assert not disputed.notices.awaited()


def test_the_objector_is_told_the_reason_and_the_waiver(
    client, disputed, reviewer, rival_signatory
):
    resubmit(disputed, reviewer, power_dbm=30)
    notice = disputed.notices.current().get()
    decision = {"reason": "Serviço essencial.", "waiver": "Haverá filtro."}
    build.approve(disputed, reviewer, objections_shown=[notice.pk], **decision)

    client.force_login(rival_signatory)
    for text in (last_mail(rival_signatory), client.get(notice.get_absolute_url()).text):
        assert "Serviço essencial." in text
        assert "Haverá filtro." in text
    [objection] = disputed.revision.review.objections
    assert (objection.neighbour, objection.comment) == ("Rival Exemplo", OBJECTION)


def test_a_neighbour_that_is_content_is_not_sent_the_reason(
    operator, neighbours_link, reviewer, rival_signatory
):
    decisions.reject(revision=build.submitted(operator).revision, actor=reviewer, reason="Dívida.")
    assert "Dívida." not in last_mail(rival_signatory)


def test_an_objection_can_be_withdrawn_after_the_period(disputed, rival_signatory, travel):
    travel(disputed.notices.get().answer_by + timedelta(days=1))
    answer(disputed, rival_signatory, "consent")
    assert not disputed.notices.objections()
    with pytest.raises(Refused, match="no longer"):
        answer(disputed, rival_signatory, "objection", OBJECTION)


@pytest.mark.parametrize("cause", ["less power", "its link is given up"])
def test_an_objection_ends_when_its_author_is_no_longer_affected(
    disputed, neighbours_link, reviewer, rival_signatory, mails, cause
):
    if cause == "less power":
        resubmit(disputed, reviewer, power_dbm=10)
    else:
        licences.give_up(link=neighbours_link, actor=rival_signatory)
    assert not disputed.notices.objections()
    assert f"Your objection to project {disputed.protocol} has ended" in mails(rival_signatory)


def test_an_earth_stations_holder_is_notified_objects_and_is_named_in_the_waiver(
    client, operator, rival, reviewer, rival_signatory
):
    protected(earth_station(), operator=rival)
    project = build.submitted(operator, warnings=["blocked-by-earth-station"])
    notice = project.notices.get()
    client.force_login(rival_signatory)
    for text in (last_mail(rival_signatory), client.get(notice.get_absolute_url()).text):
        assert "in a duct" in text
    answer(project, rival_signatory, "objection", OBJECTION)

    client.force_login(reviewer)
    do(client, project, "approve", reason="Essencial.", waiver="Haverá blindagem.")

    assert project.revision.review.waived == [["earth-station", "ET1"]]
    assert "Haverá blindagem." in last_mail(rival_signatory)


# Who decides


@pytest.fixture
def rivals_authority(rival):
    return make_user("rivals-authority", {rival: "signatory"}, role=User.Role.AUTHORITY)


@pytest.mark.parametrize("stake", ["a licence", "a transmitter only", "a later project"])
def test_staff_of_an_affected_operator_do_not_decide(
    client, operator, rival, reviewer, rivals_authority, stake
):
    if stake == "a licence":
        licensed(operator=rival)
    elif stake == "a transmitter only":  # It hears nothing, and so gets no notice.
        one_way = replace(carrier(), b_tx_mhz=10735.0, one_way_from="a")
        beside = build.back_to_back(km=0.2)
        licensed(hop(one_way, a=replace(beside.b, lat=-22.8), b=beside.a), operator=rival)
    project = build.submitted(operator, warnings=["blocked", "high-low"])
    if stake == "a later project":
        build.submitted(rival, warnings=["blocked"])

    for decide in (decisions.reject, decisions.request_changes, decisions.approve):
        with pytest.raises(PermissionDenied, match="Rival Exemplo"):
            decide(revision=project.revision, actor=rivals_authority, reason="Não.")
    with pytest.raises(PermissionDenied):
        correspondence.write(project=project, actor=rivals_authority, text="Desista.")
    client.force_login(rivals_authority)
    page = client.get(page_of(project))
    assert offered(page) == set()
    assert "You belong to Rival Exemplo" in page.text
    decisions.reject(revision=project.revision, actor=reviewer, reason="Não.")


def test_staff_of_an_operator_that_is_not_affected_decide(operator, rival, rivals_authority):
    licensed(hop(carrier(11055)), operator=rival)
    assert build.approved(operator, rivals_authority).state == "approved"


def test_staff_of_an_affected_operator_neither_annul_nor_end_a_reservation(
    operator, rival, authority, rivals_authority
):
    approved = build.approved(operator, authority)
    granted = build.reserved(operator, authority, hop(carrier(11055)))
    asked = build.reservation_requested(operator)
    build.submitted(rival, hop(carrier(), carrier(11055)), warnings=["blocked"])
    act = {"actor": rivals_authority, "reason": "Não."}

    with pytest.raises(PermissionDenied):
        annulment.annul(project=approved, **act)
    with pytest.raises(PermissionDenied):
        reservations.release(reservation=granted, **act)
    with pytest.raises(PermissionDenied):
        reservations.refuse(reservation=asked, **act)


@pytest.mark.parametrize("act", ["take", "put_back", "reject"])
def test_a_reviewer_is_told_when_a_colleague_acts_on_their_project(
    operator, reviewer, authority, mails, act
):
    project = build.submitted(operator)
    decisions.take(project=project, actor=reviewer)
    mails(reviewer)
    if act == "reject":
        decisions.reject(revision=project.revision, actor=authority, reason="Não.")
    else:
        getattr(decisions, act)(project=project, actor=authority)
    assert mails(reviewer) == [f"{authority} took over project {project.protocol}"]
    assert project.events.get(action="take-over").actor == authority


def test_taking_over_is_an_act_of_its_own_with_a_reason(
    client, operator, signatory, reviewer, authority
):
    project = build.submitted(operator)
    client.force_login(authority)
    page = client.get(page_of(project))
    decisions.take(project=project, actor=reviewer)

    assert "has just taken this project" in send(client, page, "take").text
    do(client, project, "take-over", reason="Você está de férias.")

    assert project.reviewer == authority
    assert "Você está de férias." in last_mail(reviewer)
    client.force_login(signatory)
    assert "férias" not in client.get(project.get_absolute_url()).text


def test_the_desk_rejects_a_project_that_it_sent_back_and_keeps_both_decisions(
    client, operator, signatory, reviewer
):
    project = build.submitted(operator)
    client.force_login(reviewer)
    do(client, project, "request-changes", reason="Justifique.", frees_channels="on")
    assert not Claim.objects.exists()
    do(client, project, "reject", reason="Sem resposta séria.")
    assert project.state == "rejected"

    documents = [reverse("projects:decision_pdf", args=[each.pk]) for each in Review.objects.all()]
    assert len(documents) == 2
    for user, address in ((reviewer, page_of(project)), (signatory, project.get_absolute_url())):
        client.force_login(user)
        page = client.get(address).text
        assert all(document in page for document in documents)


# What the reviewer saw


def stricter_default(authority, settings, tmp_path):
    strict = rule_sets.copy(rule_set=RuleSet.objects.default(), slug="s", name="S", actor=authority)
    RuleSet.objects.filter(pk=strict.pk).update(max_i_n_db=-7)
    rule_sets.make_default(rule_set=strict, actor=authority)


def another_threshold(authority, settings, tmp_path):
    Radio.objects.update(threshold_dbm=-74)


def new_terrain(authority, settings, tmp_path):
    settings.VISADA_TERRAIN_DIR = tmp_path
    for name in ("S23W047", "S23W048"):
        write_tile(tmp_path, name, 600)


def a_worse_dish_at_the_neighbour(authority, settings, tmp_path):
    Antenna.objects.filter(model="Vizinha").update(front_to_back_db=None)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (stricter_default, "limits have changed"),
        (another_threshold, "changed in the catalogue"),
        (new_terrain, "terrain under the path has changed"),
        (a_worse_dish_at_the_neighbour, "interference has changed"),
    ],
)
def test_an_approval_is_refused_if_what_the_page_showed_has_changed(
    client, operator, reviewer, authority, settings, tmp_path, change, message
):
    neighbour = build.back_to_back(km=0.11)  # +4.3 dB, which the dish lowers by 3
    dish = antenna(model="Vizinha", front_to_back_db=50)
    licensed(replace(neighbour, b=replace(neighbour.b, antenna_id=dish.pk)))
    project = build.submitted(operator, warnings=["blocked"])
    typed = {"reason": "De acordo.", "waiver": "Acordo firmado."}
    client.force_login(reviewer)
    page = client.get(page_of(project))

    change(authority, settings, tmp_path)
    page = send(client, page, "approve", **typed)

    assert not Review.objects.exists()
    assert message in page.text
    assert send(client, page, "approve", **typed).status_code == 302


def test_a_link_that_nobody_hears_does_not_refuse_an_approval(client, operator, reviewer):
    project = build.submitted(operator)
    client.force_login(reviewer)
    page = client.get(page_of(project))
    licensed(hop(carrier(11055)))
    assert send(client, page, "approve", reason="De acordo.").status_code == 302


def test_an_objection_that_was_rewritten_is_read_before_approving(
    client, disputed, reviewer, rival_signatory
):
    client.force_login(reviewer)
    page = client.get(page_of(disputed))
    answer(disputed, rival_signatory, "objection", "Atende um hospital.")
    assert "objections have changed" in send(client, page, "approve", reason="De acordo.").text


def test_a_grant_is_refused_if_a_waived_conflict_has_grown(client, operator, authority):
    licensed(equipped(build.back_to_back(km=0.11)))
    reservation = build.reservation_requested(operator)
    reservations.forward(reservation=reservation, actor=authority)
    Antenna.objects.update(front_to_back_db=49)
    client.force_login(authority)
    page = client.get(page_of(reservation))
    Antenna.objects.update(front_to_back_db=None)

    page = send(client, page, "grant", last_day=reservation.latest_last_day, waiver="Acordo.")

    assert "interference has changed" in page.text


def test_the_review_page_gives_the_links_totals_and_its_channels(client, operator, reviewer):
    project = build.submitted(operator, hop(carrier(), carrier(10895)))
    client.force_login(reviewer)
    top, _rest = client.get(page_of(project)).text.split('id="findings"')
    assert "136 Mbit/s" in top  # two carriers, each 34 Mbit/s in both polarisations
    assert "% of the year" in top
    assert "Channel 2d, 10735/11265 MHz" in top


# Suspension


def resubmit_it(cast):
    project = build.ready(build.changes_requested(cast.operator, cast.authority))
    return partial(submission.submit, project=project, version=project.version)


@pytest.mark.parametrize(
    "set_up", [acts.submit, resubmit_it, acts.request_a_reservation, acts.ask_an_extension]
)
def test_a_suspended_operator_files_nothing_until_that_is_lifted(cast, set_up):
    act = set_up(cast)
    suspension.suspend(operator=cast.operator, reason="Dados falsos.", by=cast.authority)
    with pytest.raises(Refused, match="Dados falsos"):
        act(actor=cast.signatory)
    suspension.lift(operator=cast.operator, reason="Esclarecido.", by=cast.authority)
    act(actor=cast.signatory)


@pytest.mark.parametrize("set_up", [acts.approve, acts.grant_a_reservation])
def test_what_was_filed_before_a_suspension_is_still_decided(cast, set_up):
    act = set_up(cast)
    suspension.suspend(operator=cast.operator, reason="Dados falsos.", by=cast.authority)
    act(actor=cast.authority)
    assert Claim.objects.get().kind in ("licensed", "reserved")
