from dataclasses import replace

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from projects.models import Project
from tests import project_builders as projects
from tests.builders import NORTH, SOUTH, carrier, equipped, hop, licensed
from tests.projects.filing.pages import Page, url

DECLARED = {"name": "Projetista Fictícia", "crea": "1", "art": "2", "responsible": "on"}
FAR_AWAY = hop(carrier(), a=replace(SOUTH, lat=-15.9), b=replace(NORTH, lat=-15.8))


def reason_fields(page):
    return [name for name in page.fields if name.startswith("reason_")]


def errors(page):
    return set(page.response.context["form"].errors)


def test_one_reason_answers_every_warning_of_its_kind(operator, visit):
    project = projects.draft(operator, hop(carrier()), FAR_AWAY)
    page = visit(project, "check")
    assert reason_fields(page) == ["reason_excess-power"]

    page = page.press("Submit the project")
    assert errors(page) == {*DECLARED, "reason_excess-power"}

    page.press("Submit the project", **DECLARED, **{"reason_excess-power": "Reserva."})
    dossier = Project.objects.get().revision.dossier
    assert dossier.declaration.art == "2"
    for link in dossier.links:
        at_a, at_b = link.assessment.warnings
        assert link.reasons == {at_a.key: "Reserva.", at_b.key: "Reserva."}


def test_a_blocked_hop_and_its_warning_come_first(operator, visit):
    licensed()
    page = visit(projects.draft(operator, FAR_AWAY, hop(carrier())), "check")
    assert [row.link.name for row in page.response.context["hops"]] == ["#2", "#1"]
    assert reason_fields(page)[0] == "reason_blocked"


def test_a_reason_excuses_no_warning_that_its_page_did_not_show(operator, visit):
    project = projects.ready(projects.draft(operator))
    page = visit(project, "check")
    licensed()
    refused = page.press("Submit the project", reason_blocked="De antemão.")
    assert "needs your reason" in refused.text
    assert not project.revisions.exists()


def test_reasons_given_one_by_one_or_for_other_figures_are_shown_again(operator, visit):
    project = projects.ready(projects.draft(operator))
    link = project.design.link(1)
    reasons = dict(zip(link.reasons, ["Em A.", "Em B."], strict=True))
    projects.save(project, project.design.with_link(replace(link, reasons=reasons)))
    page = visit(project, "check")
    assert page.fields["reason_excess-power"].splitlines() == ["Em A.", "Em B."]
    assert "still holds" not in page.text

    visit(project, "equipment").type(s0_a_power_dbm="30", s0_b_power_dbm="30")
    page = visit(project, "check")
    assert set(page.fields["reason_excess-power"].splitlines()) == {"Em A.", "Em B."}
    assert "still holds" in page.text


def test_a_change_shows_only_what_changed(operator, visit):
    project = projects.change(licensed(equipped(hop(carrier())), operator=operator))
    projects.edit(project, b=replace(project.design.link(1).design.b, height_m=55))
    page = visit(project, "check")
    assert "End B · Antenna height 40 m 55 m" in page.text
    assert "Line loss" not in page.text


def test_a_drafter_is_told_who_can_submit(operator, signatory, drafter, client):
    project = projects.ready(projects.draft(operator))
    client.force_login(drafter)
    page = Page.at(client, url(project, "check"))
    assert f"one of them: {signatory}" in page.text
    assert page.press(action="submit").response.status_code == 403


def test_requested_changes_are_answered_with_a_file_and_a_reply(operator, reviewer, visit, client):
    project = projects.changes_requested(operator, reviewer)
    assert "Anexe a ART. Reply, or attach a file" in visit(project, "equipment").text
    Page.at(client, reverse("projects:edit", args=[project.pk])).type(reply="Segue a ART.")

    assert errors(visit(project, "check").press("Submit the project", art="")) == {"art"}
    page = visit(project, "check")
    assert (page.fields["reply"], project.messages.count()) == ("Segue a ART.", 0)

    page.press("Submit the project", art="2", files=SimpleUploadedFile("art.pdf", b"1"))
    project.refresh_from_db()
    assert project.revision.dossier.attachments == ("art.pdf",)
    assert (project.messages.get().text, project.typed) == ("Segue a ART.", {})


def test_a_reply_can_be_sent_without_submitting(operator, reviewer, visit):
    project = projects.changes_requested(operator, reviewer)
    page = visit(project, "check").press("Send it now", reply="Qual ART?")
    assert (project.messages.get().text, page.fields["reply"]) == ("Qual ART?", "")


def test_the_page_says_when_a_revision_would_lose_its_place(operator, reviewer, visit):
    project = projects.changes_requested(operator, reviewer)
    assert "back of the queue" not in visit(project, "check").text
    projects.edit(project, systems=equipped(hop(carrier(10815))).systems)
    assert "back of the queue" in visit(project, "check").text


def test_ends_and_services_have_their_trade_names(operator, visit):
    page = visit(projects.draft(operator, hop(carrier(go_from="b"))), "check")
    assert "Torre Sul high end (return)" in page.text
    assert "Torre Norte low end (go)" in page.text
    assert "Public correspondence (SCM, STFC, SMP)" in page.text
