from dataclasses import replace
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from accounts.errors import Refused
from accounts.models import Membership
from channels import register
from channels.design import End
from channels.models import Claim, RegisterEvent
from projects import licences
from projects.models import Review
from projects.workflow import decisions, submission
from projects.workflow.transitions import allowed
from stations.models import Antenna, Link
from tests import project_builders as build
from tests.builders import DIGITAL, NORTH, SOUTH, antenna, carrier, equipped, hop, licensed


def test_approval_writes_the_register(operator, rival, signatory, reviewer, travel, mails):
    travel(date(2030, 5, 10))
    project = build.approved(operator, reviewer)
    link = Link.objects.get()
    version = link.versions.get()
    assert (link.reference, link.operator, link.source) == ("V2030-000001-1", operator, "project")
    assert version.licence_ends_on == date(2050, 5, 9)
    assert register.design_of(version).systems == equipped(hop(carrier())).systems
    assert (version.event.actor, version.event.document) == (reviewer, project.protocol)
    assert mails(signatory)[-1] == "Project 2030-000001 approved"
    assert build.conflicts(build.submitted(rival, warnings=["blocked"])) == [
        ("licensed", link.reference)
    ]


def test_an_approval_needs_a_reason(operator, reviewer):
    with pytest.raises(Refused, match="Give a reason"):
        build.approve(build.submitted(operator), reviewer, reason=" ")


def test_a_new_link_avoids_a_reference_that_an_import_took(operator, reviewer):
    project = build.submitted(operator)
    taken = licensed(hop(carrier(11055)), reference=f"V{project.protocol}-1")
    assert build.link_of(build.approve(project, reviewer)) != taken


def test_a_change_starts_the_next_version_and_keeps_the_licences_end(operator, reviewer):
    link = licensed(operator=operator, licence_ends_on=date(2099, 1, 1))
    build.approve(build.submit(build.change(link, b=replace(NORTH, height_m=60))), reviewer)
    version = link.versions.current().get()
    assert (version.number, version.licence_ends_on) == (2, date(2099, 1, 1))
    assert Link.objects.get().source == "project"
    assert Claim.objects.get().kind == "licensed"


def test_interference_already_there_blocks_only_a_change_for_the_worse(operator, reviewer):
    link, _neighbour = licensed(equipped(hop(carrier())), operator=operator), licensed()

    def at(power_dbm, warnings=()):
        radio = replace(DIGITAL, a_power_dbm=power_dbm, b_power_dbm=power_dbm)
        systems = equipped(hop(carrier(), equipment=radio)).systems
        return build.submit(build.change(link, systems=systems), warnings)

    assert build.approve(at(15), reviewer).state == "approved"
    assert build.conflicts(at(18, ["blocked"])) == [("licensed", "L002")]


def test_a_link_without_a_far_end_is_never_changed_unstudied(operator):
    lone = equipped(hop(carrier(), a=replace(SOUTH, azimuth_deg=0)))
    link = licensed(replace(lone, b=End()), operator=operator)
    licensed(hop(carrier(10895)))
    project = build.change(link, systems=equipped(hop(carrier(10895))).systems)
    assert build.conflicts(build.submit(project, warnings=["blocked"])) == [("licensed", "L002")]


def test_nobody_decides_for_their_own_operator(operator, signatory, reviewer):
    project = build.submitted(operator)
    operator.memberships.create(user=reviewer, role=Membership.Role.DRAFTER)
    for actor in (signatory, reviewer):
        for decide in (decisions.approve, decisions.reject, decisions.request_changes):
            with pytest.raises(PermissionDenied):
                decide(revision=project.revision, actor=actor, reason="Porque sim.")
    assert allowed(project, reviewer) == set()


def test_taking_a_project_is_logged_and_mails_nobody(operator, signatory, reviewer, mails):
    project = build.submitted(operator)
    mails(signatory)
    for _click in range(2):
        decisions.take(project=project, actor=reviewer)
    assert (project.state, project.reviewer) == ("in-review", reviewer)
    decisions.put_back(project=project, actor=reviewer)
    assert [event.action for event in project.events.all()] == ["submit", "take", "put-back"]
    assert mails(signatory) == []


def test_rejection_needs_a_reason_and_frees_the_channel(operator, signatory, reviewer, mails):
    project = build.submitted(operator)
    with pytest.raises(Refused, match="Give a reason"):
        decisions.reject(revision=project.revision, actor=reviewer, reason="\n")
    review = decisions.reject(revision=project.revision, actor=reviewer, reason="Fora da norma.")
    assert len(review.code) == 16
    assert mails(signatory)[-1] == f"Project {project.protocol} rejected"
    assert not Claim.objects.exists()


def test_a_decision_on_an_outdated_revision_is_refused(operator, reviewer):
    project = build.changes_requested(operator, reviewer)
    outdated = project.revision
    build.submit(project)
    for decide in (decisions.approve, decisions.reject, decisions.request_changes):
        with pytest.raises(Refused, match="newer revision"):
            decide(revision=outdated, actor=reviewer, reason="Visto.")


def test_a_page_from_before_the_request_for_changes_submits_nothing(operator, signatory, reviewer):
    project = build.changes_requested(operator, reviewer)
    with pytest.raises(Refused):
        submission.submit(project=project, actor=signatory, version=project.revision.draft_version)


def test_a_project_is_decided_once(operator, signatory, reviewer):
    with pytest.raises(Refused, match="Approved"):
        build.approve(build.approved(operator, reviewer), reviewer)
    withdrawn = build.submitted(operator, hop(carrier(11055)))
    submission.withdraw(project=withdrawn, actor=signatory)
    with pytest.raises(Refused, match="Withdrawn"):
        build.approve(withdrawn, reviewer)
    assert Link.objects.count() == 1


def test_a_blocked_channel_needs_a_waiver_which_is_kept_with_the_study(operator, reviewer):
    project = build.submitted(operator)
    licensed(reference="L9")
    with pytest.raises(Refused, match="written waiver"):
        build.approve(project, reviewer, shown=[("licensed", "L9")])
    build.approve(project, reviewer, waiver="O titular concorda.")
    review = Review.objects.get()
    assert (review.waiver, review.waived) == ("O titular concorda.", [["licensed", "L9"]])
    assert review.grants[0].assessment.blocked
    assert not review.revision.dossier.links[0].assessment.blocked


def test_a_waiver_does_not_cover_a_conflict_that_appeared_since(operator, reviewer):
    licensed(reference="L1")
    project = build.submitted(operator, warnings=["blocked"])
    shown = build.conflicts(project)
    licensed(reference="L2")
    with pytest.raises(Refused, match=r"not shown: L2 \(licensed\)"):
        build.approve(project, reviewer, waiver="Acordo com L1.", shown=shown)


def test_a_waiver_of_a_pending_rival_ends_when_that_is_licensed(operator, rival, reviewer):
    first, second = build.submitted(operator), build.submitted(rival, warnings=["blocked"])
    shown = build.conflicts(second)
    build.approve(first, reviewer)
    with pytest.raises(Refused, match="not shown"):
        build.approve(second, reviewer, waiver="O outro vai desistir.", shown=shown)


def test_an_error_that_arose_since_submission_stops_approval(operator, reviewer):
    project = build.submitted(operator)
    Antenna.objects.update(homologated_until=date(2020, 1, 1))
    with pytest.raises(Refused, match="has an error"):
        build.approve(project, reviewer)


def test_a_licence_that_changed_or_ended_meanwhile_stops_approval(operator, reviewer, authority):
    link = licensed(operator=operator)
    project = build.submit(build.change(link, b=replace(NORTH, height_m=60)))
    update = register.Entry(link, hop(carrier(10895)))
    register.write(entries=[update], kind=RegisterEvent.Kind.IMPORTED, actor=None)
    with pytest.raises(Refused, match="has changed since this revision"):
        build.approve(project, reviewer)
    licences.revoke(link=link, actor=authority, reason="Desativado.")
    with pytest.raises(Refused, match="no longer licensed"):
        build.approve(project, reviewer)


def with_proposed_antenna(operator):
    proposed = antenna(model="Nova", accepted=False, proposed_by=operator, certificate="c.pdf")
    return build.submit(build.edit(build.draft(operator), a=replace(SOUTH, antenna_id=proposed.pk)))


def test_approval_accepts_a_proposed_model(operator, reviewer):
    build.approve(with_proposed_antenna(operator), reviewer)
    assert Antenna.objects.get(model="Nova").accepted


def test_a_proposed_model_that_has_been_listed_since_is_not_listed_twice(operator, reviewer):
    project = with_proposed_antenna(operator)
    antenna(model="Nova", accepted=True)
    with pytest.raises(Refused, match="already lists"):
        build.approve(project, reviewer)
