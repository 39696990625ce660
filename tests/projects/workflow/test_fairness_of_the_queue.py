"""A place in the queue covers only the interference, and the licence, that it was held for.

The neighbour of `back_to_back(km=1)` hears the default hop at −14.85 dB I/N for 20 dBm, and is
heard at the same level. So 0 dBm leaves it free, and 30 dBm blocks it at −4.85 dB.
"""

from dataclasses import replace

import pytest

from accounts.errors import Refused
from accounts.models import OutgoingMail
from accounts.signals import fistel_numbers_withdrawn
from channels import register
from channels.models import Claim, RegisterEvent, RuleSet
from channels.plans import rule_sets
from projects import licences, reservations
from projects.models import Project
from projects.tasks import keep_deadlines
from projects.workflow import annulment, decisions, drafts, transitions
from projects.working_copy import ProjectLink
from stations.models import Antenna, Link
from tests import project_builders as build
from tests.builders import DIGITAL, NORTH, SOUTH, antenna, carrier, equipped, hop, licensed
from tests.projects.workflow.acts import in_days

ANY = ["blocked", "under-target", "neighbour-over-limit", "high-low"]


def at(power_dbm, *carriers, bandwidth_mhz=40, **ends):
    radio = replace(DIGITAL, a_power_dbm=power_dbm, b_power_dbm=power_dbm)
    radio = replace(radio, bandwidth_mhz=bandwidth_mhz)
    return equipped(hop(*carriers or [carrier()], equipment=radio, **ends))


def filed_as(project, design):
    return build.submit(build.edit(project, a=design.a, b=design.b, systems=design.systems), ANY)


def pending(project):
    return [("submitted", f"{project.protocol}/1")]


def last_mail(user):
    return OutgoingMail.objects.filter(recipient=user.email).latest("pk").text


# Resubmitting


def test_more_power_goes_behind_the_project_that_it_would_block(
    operator, rival, signatory, reviewer, mails
):
    first = filed_as(build.draft(operator), at(0))
    second = build.submitted(rival, build.back_to_back(km=1))
    filed_as(build.ask_for_changes(first, reviewer), at(30))

    assert build.conflicts(second) == []
    assert build.conflicts(first) == pending(second)
    assert f"Project {first.protocol} went to the back of the queue" in mails(signatory)


def with_shielded_dish(design):
    dish = antenna(model="Blindada", antenna_class=4)
    return replace(design, a=replace(design.a, antenna_id=dish.pk))


# On the axis of the default hop, 78 km from its end A, and so round the curve of the Earth.
SHORE = replace(SOUTH, ground_m=0)
OVER_THE_HORIZON = hop(carrier(), a=replace(SHORE, lat=-22.1), b=replace(SHORE, lat=-22.2))
LOSSY = {"a": replace(SOUTH, loss_db=7), "b": replace(NORTH, loss_db=7)}
PAIRS = {  # a design, one that does more harm, and a project that can tell them apart
    "power": lambda: (at(15), at(20), build.back_to_back(km=1)),
    "antenna": lambda: (with_shielded_dish(at(20)), at(20), build.back_to_back(km=1)),
    "height": lambda: (at(20, a=SHORE), at(20, a=replace(SHORE, height_m=120)), OVER_THE_HORIZON),
    "reception": lambda: (at(26, **LOSSY), at(20), build.back_to_back(km=1)),  # the same EIRP
}


@pytest.mark.parametrize("change", PAIRS)
def test_less_harm_keeps_the_place_and_more_loses_it(operator, rival, reviewer, change):
    gentle, harmful, later = PAIRS[change]()
    first = filed_as(build.draft(operator), harmful)
    second = build.submitted(rival, later, warnings=ANY)

    filed_as(build.ask_for_changes(first, reviewer), gentle)
    assert first.queue_place < second.queue_place
    filed_as(build.ask_for_changes(first, reviewer), harmful)
    assert first.queue_place > second.queue_place


def test_dropping_a_polarisation_keeps_the_place_and_adding_one_loses_it(operator, rival, reviewer):
    both, vertical = at(20, carrier(10715)), at(20, carrier(10715, "V"))
    first = filed_as(build.draft(operator, rule_set=RuleSet.objects.get(slug="norma-16-94")), both)
    second = build.submitted(rival, build.back_to_back(km=1), warnings=ANY)

    filed_as(build.ask_for_changes(first, reviewer), vertical)
    assert first.queue_place < second.queue_place
    filed_as(build.ask_for_changes(first, reviewer), both)
    assert first.queue_place > second.queue_place


def test_a_wider_bandwidth_loses_the_place(operator, rival, reviewer):
    first = filed_as(build.draft(operator), at(20, bandwidth_mhz=20))
    second = build.submitted(rival, build.back_to_back(km=1))
    filed_as(build.ask_for_changes(first, reviewer), at(20))
    assert first.queue_place > second.queue_place


def test_more_power_that_no_later_project_hears_keeps_the_place(operator, rival, reviewer):
    first = filed_as(build.draft(operator), at(0))
    second = build.submitted(rival, hop(carrier(11055)))
    filed_as(build.ask_for_changes(first, reviewer), at(30))
    assert first.queue_place < second.queue_place


def test_a_second_copy_of_a_link_has_no_place(operator, rival, reviewer):
    first = build.changes_requested(operator, reviewer)
    second = build.submitted(rival, build.back_to_back(km=1))
    twin = ProjectLink(key=2, design=first.design.link(1).design)
    build.submit(build.save(first, first.design.with_link(twin)), ANY)
    assert first.queue_place > second.queue_place


# Taking a reservation up


def test_a_reservation_covers_only_the_power_that_was_granted(
    operator, rival, signatory, reviewer, authority
):
    reservation = build.reserved(operator, authority, at(0))
    second = build.submitted(rival, build.back_to_back(km=1))
    taking_up = filed_as(drafts.take_up(reservation=reservation, actor=signatory), at(30))

    assert build.conflicts(taking_up) == pending(second)
    assert build.conflicts(second) == []
    with pytest.raises(Refused, match="conflicts"):
        build.approve(taking_up, reviewer)


def test_a_reservation_covers_less_power_but_no_other_rule_set(
    operator, rival, signatory, reviewer, authority
):
    reservation = build.reserved(operator, authority, at(20))
    squatter = build.submitted(rival, warnings=ANY)
    taking_up = filed_as(drafts.take_up(reservation=reservation, actor=signatory), at(15))
    assert build.conflicts(taking_up) == []
    decisions.reject(revision=taking_up.revision, actor=reviewer, reason="Refaça.")

    other = rule_sets.copy(rule_set=reservation.rule_set, slug="b", name="B", actor=authority)
    rule_sets.open_to_filings(rule_set=other, actor=authority)
    again = drafts.take_up(reservation=reservation, actor=signatory)
    drafts.save(project=again, actor=signatory, version=again.version, rule_set=other)
    again.refresh_from_db()
    assert build.conflicts(build.submit(again, ANY)) == pending(squatter)


# Being told


def stricter_default(authority):
    strict = rule_sets.copy(rule_set=RuleSet.objects.default(), slug="s", name="S", actor=authority)
    RuleSet.objects.filter(pk=strict.pk).update(max_i_n_db=-40, floor_i_n_db=-50)
    rule_sets.make_default(rule_set=strict, actor=authority)


@pytest.mark.parametrize("cause", ["import", "catalogue", "rule set"])
def test_a_waiting_project_is_told_once_that_it_has_become_blocked(
    operator, signatory, authority, mails, cause
):
    neighbour = with_shielded_dish(build.back_to_back(km=0.2).mirrored())  # −0.9 dB without
    licensed(neighbour)
    project = build.submitted(operator)
    keep_deadlines()
    assert mails(signatory) == [f"Project {project.protocol} submitted"]

    if cause == "import":
        licensed(holder="Outra Titular")
    elif cause == "catalogue":
        Antenna.objects.update(antenna_class=None)
    else:
        stricter_default(authority)
    keep_deadlines()
    keep_deadlines()

    assert mails(signatory) == [f"Project {project.protocol} has become blocked"]
    assert ("L002" if cause == "import" else "L001") in last_mail(signatory)


def test_a_project_is_not_told_again_when_its_known_rival_is_licensed(
    operator, rival, rival_signatory, reviewer, mails
):
    first, _second = build.submitted(operator), build.submitted(rival, warnings=ANY)
    build.approve(first, reviewer)
    mails(rival_signatory)
    keep_deadlines()
    assert mails(rival_signatory) == []


def test_a_holder_is_told_of_a_reservation_granted_over_it(
    operator, rival, rival_signatory, authority, mails
):
    link = licensed(operator=rival)
    reservation = build.reserved(operator, authority, waiver="Será remanejado.")
    assert mails(rival_signatory) == [f"The decision on {reservation} waives a conflict with you"]
    assert link.reference in last_mail(rival_signatory)
    assert "Será remanejado." in last_mail(rival_signatory)


def test_a_holder_that_was_never_notified_is_told_of_a_waiver(
    operator, rival, rival_signatory, reviewer, mails
):
    project = build.submitted(operator)
    licensed(operator=rival)
    build.approve(project, reviewer, waiver="Será remanejado.")
    assert mails(rival_signatory) == [
        f"The decision on {project.protocol} waives a conflict with you"
    ]


# A project that was sent back


def test_a_project_that_was_sent_back_can_be_rejected(operator, rival, signatory, reviewer, mails):
    hoarder = build.changes_requested(operator, reviewer)
    second = build.submitted(rival, warnings=ANY)

    decisions.reject(revision=hoarder.revision, actor=reviewer, reason="Sem justificativa.")

    hoarder = Project.objects.get(pk=hoarder.pk)
    assert (hoarder.state, hoarder.revision.review.reason) == ("rejected", "Sem justificativa.")
    assert build.conflicts(second) == []
    assert mails(signatory)[-1] == f"Project {hoarder.protocol} rejected"
    with pytest.raises(Refused):
        build.submit(hoarder, ANY)


def test_a_project_sent_back_without_its_channels_holds_none_and_loses_its_place(
    operator, rival, signatory, reviewer
):
    hoarder = build.submitted(operator)
    asked = {"revision": hoarder.revision, "actor": reviewer, "reason": "Justifique."}
    decisions.request_changes(**asked, frees_channels=True)
    assert "holds no channel meanwhile" in last_mail(signatory)

    second = build.submitted(rival)
    hoarder.refresh_from_db()
    assert build.conflicts(build.submit(hoarder, ANY)) == pending(second)


# A change whose licence goes


@pytest.fixture
def link(operator):
    return licensed(at(20, carrier(11055)), operator=operator)


def retuning(link):
    return build.submit(build.change(link, systems=at(20).systems))


def revoke(change, link, reviewer, authority):
    licences.revoke(link=link, actor=authority, reason="Desativado.")


def surrender(change, link, reviewer, authority):
    """A link that is being changed cannot be given up, unless the working copy lets go of it."""
    build.ask_for_changes(change, reviewer)
    build.save(change, change.design.with_link(ProjectLink(key=1)))
    licences.give_up(link=link, actor=build.signatory_of(link.operator))


def withdraw_its_fistel_number(change, link, reviewer, authority):
    Link.objects.update(fistel="12345678901")
    withdrawn = {"operator": link.operator, "numbers": ["12345678901"], "by": authority}
    fistel_numbers_withdrawn.send(type(link.operator), **withdrawn)


def merge_it_in_an_import(change, link, reviewer, authority):
    register.remove(link=link, kind=RegisterEvent.Kind.MERGED, actor=None)
    keep_deadlines()


@pytest.mark.parametrize(
    "take_away", [revoke, surrender, withdraw_its_fistel_number, merge_it_in_an_import]
)
def test_a_change_stops_blocking_when_its_licence_goes(
    link, rival, signatory, reviewer, authority, mails, take_away
):
    change = retuning(link)
    second = build.submitted(rival, warnings=ANY)
    assert build.conflicts(second) == pending(change)

    take_away(change, link, reviewer, authority)
    keep_deadlines()

    assert build.conflicts(second) == []
    told = f"Project {change.protocol} has lost a licence that it would change"
    assert mails(signatory).count(told) == 1


@pytest.mark.parametrize("annulled", ["the licence", "a change to it"])
def test_a_change_stops_blocking_when_what_it_builds_on_is_annulled(
    operator, rival, reviewer, authority, annulled
):
    approval = build.approved(operator, reviewer, hop(carrier(11055)))
    link = build.link_of(approval)
    if annulled == "a change to it":
        systems = at(20, carrier(11015)).systems
        approval = build.approve(build.submit(build.change(link, systems=systems)), reviewer)
    retuning(link)
    second = build.submitted(rival, warnings=ANY)

    annulment.annul(project=approval, actor=authority, reason="Engano.")

    assert build.conflicts(second) == []


def test_a_licence_that_comes_back_does_not_bring_back_the_place(link, operator, rival):
    change = retuning(link)
    register.hand_over(links=Link.objects.all(), operator=None)
    keep_deadlines()
    second = build.submitted(rival)
    register.hand_over(links=Link.objects.all(), operator=operator)
    assert build.conflicts(change) == pending(second)


def test_a_take_up_is_told_when_its_reservation_ends_and_leaves_it_blocked(
    operator, rival, signatory, authority, mails
):
    reservation = build.reserved(operator, authority, until=in_days(100))
    build.submitted(rival, warnings=ANY)
    taking_up = build.submit(drafts.take_up(reservation=reservation, actor=signatory))
    reservations.release(reservation=reservation, actor=authority, reason="Engano.")
    keep_deadlines()
    assert mails(signatory)[-1] == f"Project {taking_up.protocol} has become blocked"


def test_closing_a_project_without_a_place_deletes_no_licence(operator, signatory, monkeypatch):
    licensed()
    placeless = build.draft(operator)
    monkeypatch.setattr(Project, "save", lambda project: None)  # A constraint would refuse it.
    transitions.finish(placeless, "withdraw", signatory)
    assert Claim.objects.get().kind == "licensed"
