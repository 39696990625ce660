from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction

from accounts.errors import Refused
from accounts.models import OutgoingMail
from channels.models import Claim, RuleSet, Terminal
from channels.study import OtherLink
from projects.assessment import ProjectStudy
from projects.models import Event, Review, Revision
from projects.tasks import keep_deadlines
from projects.workflow import drafts, submission
from stations.models import Antenna
from tests import project_builders as build
from tests.builders import DIGITAL, NORTH, SOUTH, carrier, equipped, hop, licensed


def submit(project, actor):
    return submission.submit(project=project, actor=actor, version=project.version)


def test_protocol_numbers_run_by_year(operator, travel):
    protocols = []
    for day in (date(2030, 12, 31), date(2030, 12, 31), date(2031, 1, 1)):
        travel(day)
        protocols.append(build.submitted(operator, warnings=["blocked"]).protocol)
    assert protocols == ["2030-000001", "2030-000002", "2031-000001"]


def test_a_double_click_submits_once(operator, signatory, drafter, reviewer, mails):
    project = build.ready(build.draft(operator))
    assert submit(project, signatory) == submit(project, signatory) == Revision.objects.get()
    assert mails(signatory) == mails(drafter) == [f"Project {project.protocol} submitted"]
    assert mails(reviewer) == [f"Project {project.protocol} is waiting for review"]
    assert RuleSet.objects.default().frozen


def test_each_reads_the_mail_in_their_language(operator, drafter):
    drafter.language = "pt-br"
    drafter.save()
    project = build.submitted(operator, title="Serra <b> & Mar")
    mail = OutgoingMail.objects.get(recipient=drafter.email)
    assert mail.subject == f"[Visada] Projeto {project.protocol} protocolado"
    assert "Serra <b> & Mar" in mail.text
    assert "Serra &lt;b&gt; &amp; Mar" in mail.html


def test_only_a_verified_operators_signatory_submits(operator, signatory, drafter, rival_signatory):
    project = build.ready(build.draft(operator))
    for actor in (drafter, rival_signatory):
        with pytest.raises(PermissionDenied):
            submit(project, actor)
    operator.verified_at = None
    operator.save()
    with pytest.raises(Refused, match="must verify"):
        submit(project, signatory)


def test_only_the_version_that_was_checked_is_submitted(operator, signatory):
    project = build.ready(build.draft(operator))
    checked = project.version
    build.edit(project, a=replace(SOUTH, height_m=10))
    with pytest.raises(drafts.Stale):
        submission.submit(project=project, actor=signatory, version=checked)


def test_an_error_stops_submission_and_leaves_nothing(operator):
    with pytest.raises(Refused, match="has an error"):
        build.submitted(operator, hop(carrier(polarisation="H")))
    assert not Revision.objects.exists()
    assert not Claim.objects.exists()
    assert not RuleSet.objects.default().frozen


def test_the_declaration_is_needed(operator, signatory):
    project = build.ready(build.draft(operator))
    undeclared = replace(build.DECLARATION, responsible=False)
    with pytest.raises(Refused, match="responsib"):
        submit(build.save(project, replace(project.design, declaration=undeclared)), signatory)


def test_a_channel_taken_since_the_check_needs_a_reason(operator, rival, signatory):
    project = build.ready(build.draft(operator))
    build.submitted(rival)
    with pytest.raises(Refused, match="needs your reason"):
        submit(project, signatory)
    assert build.submit(project, warnings=["blocked"]).state == "submitted"


def test_a_change_that_changes_nothing_is_not_filed(operator):
    with pytest.raises(Refused, match="Nothing differs"):
        build.submit(build.change(licensed(operator=operator)))


def test_the_later_project_has_to_move(operator, rival):
    first, second = build.submitted(operator), build.submitted(rival, warnings=["blocked"])
    assert build.conflicts(first) == []
    assert build.conflicts(second) == [("submitted", f"{first.protocol}/1")]


def test_a_projects_other_links_and_field_emitters_count(operator):
    project = build.draft(operator, hop(carrier()), hop(carrier()))
    build.save(project, replace(project.design, field_emitters=(OtherLink("X", hop(carrier())),)))
    assert set(build.conflicts(build.submit(project, warnings=["blocked"]))) == {
        ("project", "#1"),
        ("project", "#2"),
        ("field", "X"),
    }


@pytest.mark.parametrize(
    ("design", "claimed_mhz"),
    [
        (hop(carrier(), carrier(10895)), [10895]),
        (hop(carrier(), equipment=replace(DIGITAL, a_power_dbm=10)), []),
        (hop(carrier(), equipment=replace(DIGITAL, a_power_dbm=25)), [10735]),
        (hop(carrier(), b=replace(NORTH, height_m=60)), [10735]),
    ],
)
def test_a_change_claims_only_what_its_licence_does_not(operator, design, claimed_mhz):
    link, design = licensed(equipped(hop(carrier())), operator=operator), equipped(design)
    build.submit(build.change(link, systems=design.systems, b=design.b), warnings=["excess-power"])
    at_a = Terminal.objects.filter(side="a").values_list("tx_mhz", flat=True)
    assert list(at_a.filter(claim__kind="submitted")) == claimed_mhz
    assert list(at_a.filter(claim__kind="licensed")) == [10735]


def test_a_resubmission_on_the_same_channels_keeps_its_place(operator, rival, reviewer):
    first = build.changes_requested(operator, reviewer)
    second = build.submitted(rival, warnings=["blocked"])
    assert build.conflicts(second)

    build.submit(build.edit(first, a=replace(first.design.links[0].design.a, height_m=45)))
    assert (first.revision.number, first.queue_place) == (2, 1)
    assert build.conflicts(first) == []


@pytest.mark.parametrize(
    "design",
    [
        hop(carrier(10775)),
        hop(carrier(), carrier(10895)),
        hop(carrier(), a=replace(SOUTH, lat=-22.901)),
    ],
)
def test_new_sites_or_channels_go_to_the_back(operator, rival, reviewer, design):
    first, design = build.changes_requested(operator, reviewer), equipped(design)
    second = build.submitted(rival, warnings=["blocked"])
    build.edit(first, a=design.a, systems=design.systems)
    assert ProjectStudy(first).assess_all()[0].assessment.blocked

    build.submit(first, warnings=["blocked"])
    assert build.conflicts(first) == [("submitted", f"{second.protocol}/1")]
    assert build.conflicts(second) == []


def test_withdrawal_frees_the_channel_and_the_link(operator, rival, signatory, drafter):
    link = licensed(equipped(hop(carrier(11055))), operator=operator)
    first = build.submit(build.change(link, systems=equipped(hop(carrier())).systems))
    second = build.submitted(rival, warnings=["blocked"])
    with pytest.raises(PermissionDenied):
        submission.withdraw(project=first, actor=drafter)
    submission.withdraw(project=first, actor=signatory)
    assert build.conflicts(second) == []
    assert drafts.start_change(link=link, actor=drafter) != first


def test_unanswered_changes_lapse_after_sixty_days(operator, signatory, reviewer, travel, mails):
    travel(date(2030, 1, 1))
    project = build.changes_requested(operator, reviewer)
    mails(signatory)
    for days, state in ((60, "changes-requested"), (61, "lapsed"), (62, "lapsed")):
        travel(date(2030, 1, 1) + timedelta(days=days))
        keep_deadlines()
        project.refresh_from_db()
        assert project.state == state
    assert mails(signatory) == [
        f"Project {project.protocol} is still waiting for your changes",
        f"Project {project.protocol} has lapsed",
    ]
    assert not Claim.objects.exists()


def test_a_revision_says_the_same_after_the_world_has_changed(operator):
    build.submitted(operator)
    name, filed = operator.name, Revision.objects.get().dossier
    operator.name = "Outro Nome"
    operator.save()
    Antenna.objects.update(model="Outro modelo")
    licensed()
    dossier = Revision.objects.get().dossier
    assert dossier == filed
    assert (dossier.operator, dossier.cnpj) == (name, operator.cnpj_display)
    assert dossier.links[0].assessment.catalogue.antennas[0].name == "Fictícia A-12"


def test_the_database_keeps_revisions_reviews_and_events(operator, reviewer):
    build.approved(operator, reviewer)
    for table in (Revision, Review, Event):
        row = table.objects.first()
        for tamper in (row.save, lambda table=table: table.objects.all()._raw_delete("default")):
            with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
                tamper()


def test_the_builders_excuse_no_warning_that_a_test_did_not_name(operator):
    licensed()
    with pytest.raises(AssertionError, match="blocked"):
        build.submitted(operator)
