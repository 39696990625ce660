"""The applicant picks neither the criterion nor the figures that free a channel."""

from dataclasses import replace
from importlib import import_module

import pytest
from django.apps import apps

from accounts.errors import Refused
from channels.catalogue.reference import RADIO_ID
from channels.models import RuleSet
from channels.plans import rule_sets
from projects.assessment import ProjectStudy
from tests import project_builders as projects
from tests.builders import DIGITAL, SOUTH, antenna, carrier, hop, licensed


@pytest.fixture
def lax(authority):
    default = RuleSet.objects.default()
    copy = rule_sets.copy(rule_set=default, slug="lax", name="Lax", actor=authority)
    RuleSet.objects.filter(pk=copy.pk).update(max_i_n_db=10)
    return RuleSet.objects.get(pk=copy.pk)


def test_a_draft_rule_set_takes_no_filing_and_no_reservation(operator, lax):
    with pytest.raises(Refused, match="takes no new filings"):
        projects.submitted(operator, rule_set=lax)
    with pytest.raises(Refused, match="takes no new filings"):
        projects.reservation_requested(operator, rule_set=lax)


def test_a_laxer_rule_set_does_not_free_what_the_default_blocks(operator, authority, lax):
    rule_sets.open_to_filings(rule_set=lax, actor=authority)
    lax.refresh_from_db()
    licensed(projects.back_to_back(0.18))  # an I/N of 0 dB

    (link,) = ProjectStudy(projects.draft(operator, rule_set=lax)).assess_all()

    assert link.assessment.blocked
    assert link.assessment.verdict.coverage.limit_db == -6


def test_a_laxer_rule_set_does_not_keep_a_blocked_neighbour_untold(operator, rival, authority, lax):
    RuleSet.objects.filter(pk=lax.pk).update(notice_i_n_db=5)
    rule_sets.open_to_filings(rule_set=lax, actor=authority)
    lax.refresh_from_db()
    licensed(projects.back_to_back(0.18), operator=rival)  # an I/N of 0 dB

    project = projects.submitted(operator, rule_set=lax, warnings=["blocked"])

    assert project.notices.get().operator == rival


def test_an_upgrade_opens_the_rule_sets_in_use_and_no_others(operator, lax, authority):
    used = rule_sets.copy(rule_set=lax, slug="used", name="Used", actor=authority)
    projects.draft(operator, rule_set=used)
    RuleSet.objects.update(state="draft")

    import_module("projects.migrations.0002_open_rule_sets_in_use").open_rule_sets_in_use(
        apps, None
    )

    assert {each.slug for each in RuleSet.objects.open()} == {"norma-04-79", "norma-16-94", "used"}


def test_what_was_filed_goes_on_after_its_rule_set_closes(operator, reviewer, authority):
    later = RuleSet.objects.get(slug="norma-16-94")
    project = projects.submitted(operator, hop(carrier(10_715)), rule_set=later)
    rule_sets.close(rule_set=later, actor=authority)

    projects.ask_for_changes(project, reviewer)
    projects.approve(projects.submit(project), reviewer)

    assert project.state == "approved"


def test_an_applicant_cannot_state_a_class_for_a_catalogue_antenna(operator):
    flattering = hop(carrier(), a=replace(SOUTH, antenna_class=4, front_to_back_db=90))

    end = projects.draft(operator, flattering).design.link(1).design.a

    assert (end.antenna_class, end.front_to_back_db) == (None, None)


def test_an_imported_ratio_goes_with_its_antenna_and_comes_back_with_it(operator):
    imported = replace(SOUTH, front_to_back_db=65, municipality="Vila Fictícia")
    project = projects.change(licensed(hop(carrier(), a=imported), operator=operator))
    was = project.design.link(1).design.a

    changed = (
        projects.edit(project, a=replace(was, antenna_id=antenna().pk)).design.link(1).design.a
    )
    restored = projects.edit(project, a=replace(changed, antenna_id=None)).design.link(1).design.a

    assert (changed.front_to_back_db, changed.municipality) == (None, "Vila Fictícia")
    assert restored == was


def test_reference_equipment_cannot_be_filed(operator):
    project = projects.draft(operator)
    system = project.design.link(1).design.systems[0]
    reference = replace(system, equipment=replace(DIGITAL, radio_id=RADIO_ID))
    projects.edit(project, systems=(reference,))

    (link,) = ProjectStudy(project).assess_all()

    assert [error.code for error in link.assessment.errors] == ["not-homologated"]


def unanswered(project):
    (link,) = ProjectStudy(project).assess_all()
    return [finding.code for finding in link.unanswered]


def test_a_reason_does_not_survive_a_rise_made_by_less_line_loss(operator):
    licensed(projects.back_to_back(0.11))
    project = projects.ready(projects.draft(operator), warnings=["blocked"])
    a = project.design.link(1).design.a

    projects.edit(project, a=replace(a, loss_db=0))

    assert "blocked" in unanswered(project)


def test_a_reason_of_the_first_release_stands_until_the_design_changes(operator):
    project = projects.draft(operator)
    link = replace(project.design.link(1), reasons={"excess-power-0123456789ab": "Chuva forte."})
    projects.save(project, project.design.with_link(link))
    assert unanswered(project) == []

    projects.edit(project, a=replace(link.design.a, loss_db=0))

    assert unanswered(project) == ["excess-power", "excess-power"]
    assert list(project.design.link(1).reasons.values()) == ["Chuva forte."]
