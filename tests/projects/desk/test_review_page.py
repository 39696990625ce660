from dataclasses import replace

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from accounts.models import Membership
from projects.filing.route_edits import with_least_powers
from projects.models import Review
from projects.workflow import notices, submission
from projects.working_copy import ProjectLink
from stations.models import Link
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, antenna, carrier, equipped, hop, licensed
from tests.projects.desk.pages import do, offered, page_of, send
from tests.radio.tiles import write_tile


def test_a_reviewer_takes_a_project_and_approves_it(desk, operator, reviewer):
    project = build.submitted(operator)
    do(desk, project, "take")
    assert (project.state, project.reviewer) == ("in-review", reviewer)
    do(desk, project, "approve", reason="In order.")
    assert project.state == "approved"
    page = desk.get(page_of(project))
    assert page_of(Link.objects.get()) in page.text
    assert offered(page) == {"message", "note"}


@pytest.mark.parametrize(
    ("act", "state"),
    [("approve", "approved"), ("reject", "rejected"), ("request-changes", "changes-requested")],
)
def test_every_decision_needs_a_reason(desk, operator, act, state):
    project = build.submitted(operator)
    assert "This field is required" in do(desk, project, act, reason=" ").text
    assert project.state == "submitted"
    do(desk, project, act, reason="Falta a ART.")
    assert (project.state, project.revision.review.reason) == (state, "Falta a ART.")


def test_the_page_shows_findings_with_their_reasons(desk, operator):
    licensed(reference="VIZINHO")
    page = desk.get(page_of(build.submitted(operator, warnings=["blocked"]))).text
    assert "1 conflict needs a waiver" in page
    assert "VIZINHO" in page
    assert "Justificado." in page
    assert "The result is the same as at submission" in page


def test_the_summary_counts_new_warnings_and_paths_without_terrain(desk, operator):
    project = build.draft(operator)
    build.save(project, with_least_powers(project.design, project.rule_set))
    build.submit(project)
    before = desk.get(page_of(project)).text
    licensed(reference="VIZINHO")
    after = desk.get(page_of(project)).text

    assert "No warnings" in before
    assert "1 path not checked" in before
    assert "No warnings" not in after
    assert "new since submission" in after


def test_an_obstructed_path_is_named_first_and_claims_no_availability(
    desk, operator, settings, tmp_path
):
    settings.VISADA_TERRAIN_DIR = tmp_path
    for name in ("S23W047", "S23W048"):  # A ridge of 300 m crosses the hop half-way.
        write_tile(tmp_path, name, lambda lat, lon: 600 + 300 * (abs(lat + 22.85) < 0.01) + 0 * lon)

    page = desk.get(page_of(build.submitted(operator, warnings=["obstructed"]))).text
    summary = page.partition('id="findings"')[0]

    assert "1 obstructed path" in summary
    assert "% of the year" not in summary


def test_a_routes_findings_of_one_kind_show_their_reason_once(desk, operator):
    far_away = hop(carrier(), a=replace(SOUTH, lat=-15.9), b=replace(NORTH, lat=-15.8))
    licensed(reference="PERTO")
    licensed(far_away, reference="LONGE")
    project = build.submitted(operator, hop(carrier()), far_away, warnings=["blocked"])

    page = desk.get(page_of(project)).text

    assert "Blocked channel (2)" in page
    assert "Path not checked (2)" in page
    assert page.index("Blocked channel (2)") < page.index("Path not checked (2)")


def test_a_waiver_covers_only_the_conflicts_that_were_shown(desk, operator):
    licensed(reference="FIRST")
    project = build.submitted(operator, warnings=["blocked"])
    page = desk.get(page_of(project))
    licensed(reference="SECOND")

    page = send(desk, page, "approve", waiver="Agreed in writing.", reason="In order.")
    assert "conflicts that you were not shown: SECOND" in page.text
    assert "Agreed in writing.</textarea>" in page.text
    assert "In order.</textarea>" in page.text
    assert "Changed since submission" in page.text
    assert not Review.objects.exists()

    send(desk, page, "approve", waiver="Agreed in writing.", reason="In order.")
    assert Review.objects.get().waived == [["licensed", "FIRST"], ["licensed", "SECOND"]]


def test_deciding_before_the_neighbours_answer_needs_a_reason(desk, operator, rival):
    licensed(operator=rival)
    project = build.submitted(operator, warnings=["blocked"])
    typed = {"waiver": "Agreed.", "reason": "In order."}
    assert "still have time" in do(desk, project, "approve", **typed).text
    do(desk, project, "approve", **typed, early_reason="Urgent.")
    assert project.revision.review.early_reason == "Urgent."


def test_an_objection_made_while_the_reviewer_reads_is_shown_before_approving(
    desk, operator, rival, rival_signatory
):
    licensed(build.back_to_back(km=1), operator=rival)
    project = build.submitted(operator)
    page = desk.get(page_of(project))
    objection = {"answer": "objection", "comment": "No margin to spare."}
    notices.answer(notice=project.notices.get(), actor=rival_signatory, **objection)

    typed = {"reason": "In order.", "early_reason": "Urgent."}
    page = send(desk, page, "approve", **typed)
    assert "has just objected" in page.text
    assert "No margin to spare." in page.text
    assert send(desk, page, "approve", **typed).status_code == 302


def test_a_resubmitted_project_can_be_taken_again_by_its_reviewer(desk, operator, reviewer):
    project = build.submit(build.changes_requested(operator, reviewer))
    do(desk, project, "take")
    assert project.state == "in-review"


def test_a_decision_on_an_outdated_revision_is_refused_and_its_text_kept(desk, operator, reviewer):
    project = build.submitted(operator)
    page = desk.get(page_of(project))
    build.submit(build.ask_for_changes(project, reviewer))
    refusal = send(desk, page, "reject", reason="A long text.").text
    assert "newer revision" in refusal
    assert "A long text.</textarea>" in refusal
    project.refresh_from_db()
    assert project.is_undecided


def test_text_is_kept_even_when_there_is_nothing_left_to_decide(desk, operator, signatory):
    project = build.submitted(operator)
    page = desk.get(page_of(project))
    submission.withdraw(project=project, actor=signatory)
    refusal = send(desk, page, "approve", reason="A long text.").text
    assert "can no longer be done" in refusal
    assert "A long text.</textarea>" in refusal


@pytest.mark.parametrize("data", [{"reason": "a\0"}, {"reason": "a" * 5001}, {"revision": "x"}])
def test_bad_input_decides_nothing(desk, operator, data):
    project = build.submitted(operator)
    typed = {"reason": "In order.", "shown": "[["} | data
    assert "There is a problem" in do(desk, project, "approve", **typed).text
    assert project.is_undecided


def test_another_project_s_revision_cannot_be_slipped_in(desk, operator, rival):
    project, other = build.submitted(operator), build.submitted(rival, warnings=["blocked"])
    do(desk, project, "reject", reason="No.", revision=other.revision_id)
    assert not Review.objects.exists()


def test_nobody_decides_their_own_operator_s_project(desk, operator, reviewer):
    project = build.submitted(operator)
    do(desk, project, "note", text="Doubtful tower.")
    page = desk.get(page_of(project))
    assert "Doubtful tower." in page.text
    Membership.objects.create(user=reviewer, operator=operator, role=Membership.Role.DRAFTER)
    assert send(desk, page, "approve", reason="In order.").status_code == 403
    page = desk.get(page_of(project))
    assert offered(page) == set()
    assert "Doubtful tower." not in page.text


def test_a_message_reaches_the_operator_and_a_note_does_not(desk, operator, signatory):
    project = build.submitted(operator)
    do(desk, project, "message", text="Send the ART.")
    do(desk, project, "note", text="Doubtful tower.")
    desk.force_login(signatory)
    page = desk.get(project.get_absolute_url()).text
    assert "Send the ART." in page
    assert "Doubtful tower." not in page


def test_a_resubmission_is_shown_beside_the_revision_before_it(desk, operator, reviewer):
    project = build.changes_requested(operator, reviewer)
    build.edit(project, a=replace(project.design.link(1).design.a, height_m=45))
    second = equipped(hop(carrier(11015), a=NORTH, b=replace(NORTH, name="Serra", lat=-22.7)))
    build.save(project, project.design.with_link(ProjectLink(key=2, design=second)))
    docket = desk.get(page_of(build.submit(project, warnings=["high-low"]))).context["docket"]
    changes = {
        heading: [(each.label, each.old, each.new) for each in differences]
        for heading, differences in docket.since_previous
    }
    assert ("End A · Antenna height", "40 m", "45 m") in changes["#1 · Torre Sul – Torre Norte"]
    assert ("End B · Station", "", "Serra") in changes["#2 · Torre Norte – Serra (added)"]


def test_a_change_is_shown_beside_its_licence(desk, operator):
    link = licensed(equipped(hop(carrier())), operator=operator)
    project = build.change(link)
    build.edit(project, b=replace(project.design.link(1).design.b, height_m=52))
    page = desk.get(page_of(build.submit(project, warnings=["excess-power"])))
    [difference] = page.context["docket"].hops[0].against_licence
    assert (difference.old, difference.new) == ("40 m", "52 m")
    assert "Against the licence" in page.text


def test_a_proposed_model_is_listed_with_its_certificate(desk, operator):
    dish = antenna(model="Nova", accepted=False, proposed_by=operator)
    dish.certificate.save("certificate.pdf", ContentFile(b"%PDF-1.7"))
    project = build.draft(operator)
    build.edit(project, a=replace(SOUTH, antenna_id=dish.pk))
    url = reverse("admin:stations_antenna_certificate", args=[dish.pk])
    assert url in desk.get(page_of(build.submit(project))).text
    assert b"".join(desk.get(url).streaming_content) == b"%PDF-1.7"


def test_each_link_of_a_route_opens_by_itself(desk, operator):
    second = hop(carrier(11015), a=NORTH, b=replace(NORTH, name="Serra", lat=-22.7))
    project = build.submitted(operator, hop(carrier()), second, warnings=["high-low"])
    url = reverse("admin:projects_project_hop", args=[project.pk, 2])
    assert url in desk.get(page_of(project)).text
    assert "11015" in desk.get(url).text
    assert desk.get(url.replace("/links/2/", "/links/3/")).status_code == 404


def test_only_the_authority_annuls_an_approval(desk, operator, reviewer, authority):
    project = build.approved(operator, reviewer)
    annulment = {"act": "annul", "annul-reason": "A slip."}
    assert desk.post(page_of(project), annulment).status_code == 403
    desk.force_login(authority)
    do(desk, project, "annul", reason="A slip.")
    assert project.state == "annulled"
    top, _rest = desk.get(page_of(project)).text.split('id="findings"')
    assert "Approval annulled" in top
    assert "A slip." in top


def test_a_project_closed_without_a_decision_says_why_at_the_top(desk, operator, signatory):
    project = build.submitted(operator)
    submission.withdraw(project=project, actor=signatory, reason="We chose fibre.")
    page = desk.get(page_of(project)).text
    assert page.index("We chose fibre.") < page.index('id="findings"')
