from dataclasses import replace
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from accounts.errors import Refused
from accounts.models import OutgoingMail
from channels.models import Claim
from channels.register import design_of
from projects import licences
from projects.models import Renewal
from projects.tasks import keep_deadlines
from projects.workflow import annulment
from tests import project_builders as build
from tests.builders import NORTH, carrier, equipped, hop, licensed

END = date(2031, 6, 30)


@pytest.fixture
def link(operator, travel):
    travel(date(2028, 1, 1))
    return licensed(equipped(hop(carrier())), operator=operator, licence_ends_on=END)


def current(link):
    return link.versions.current().get()


@pytest.mark.parametrize(
    ("today", "until"),
    [(date(2031, 1, 1), date(2051, 6, 30)), (date(2032, 2, 1), date(2052, 1, 31))],
)
def test_a_reviewer_renews_for_another_term(link, signatory, reviewer, travel, mails, today, until):
    travel(today)
    renewal = licences.request_renewal(link=link, actor=signatory)
    assert licences.request_renewal(link=link, actor=signatory) == renewal
    assert current(link).licence_ends_on == END
    with pytest.raises(PermissionDenied):
        licences.renew(renewal=renewal, actor=signatory)

    licences.renew(renewal=renewal, actor=reviewer)
    assert (current(link).licence_ends_on, current(link).event.kind) == (until, "renewed")
    assert mails(reviewer) == [f"Renewal requested for link {link}"]
    assert mails(signatory) == [f"Licence of link {link} renewed"]
    with pytest.raises(Refused, match="already been decided"):
        licences.renew(renewal=renewal, actor=reviewer)


def test_renewals_cannot_be_stacked_years_ahead(link, signatory):
    with pytest.raises(Refused, match="last two years"):
        licences.request_renewal(link=link, actor=signatory)


def test_a_refused_renewal_leaves_the_licence(link, signatory, reviewer, travel, mails):
    travel(END)
    renewal = licences.request_renewal(link=link, actor=signatory)
    licences.refuse_renewal(renewal=renewal, actor=reviewer, reason="Sem uso.")
    assert current(link).licence_ends_on == END
    assert mails(signatory) == [f"Renewal of link {link} refused"]


def test_giving_up_frees_the_channel_and_voids_a_renewal(link, signatory, drafter, travel):
    travel(END)
    licences.request_renewal(link=link, actor=signatory)
    with pytest.raises(PermissionDenied):
        licences.give_up(link=link, actor=drafter)
    licences.give_up(link=link, actor=signatory)
    assert not Claim.objects.exists()
    assert (link.events.last().kind, Renewal.objects.get().state) == ("surrendered", "void")
    with pytest.raises(Refused, match="no longer licensed"):
        licences.give_up(link=link, actor=signatory)


def test_a_link_being_changed_is_not_given_up(link, signatory):
    build.change(link)
    with pytest.raises(Refused, match="is changing this link"):
        licences.give_up(link=link, actor=signatory)


def test_a_holder_is_reminded_of_all_its_licences_at_once(link, operator, signatory, travel, mails):
    other = licensed(hop(carrier(11055)), operator=operator, licence_ends_on=END)
    licensed(licence_ends_on=END)
    for day, count in ((date(2030, 12, 31), 0), (date(2031, 1, 1), 1), (date(2031, 1, 2), 0)):
        travel(day)
        keep_deadlines()
        assert mails(signatory) == ["2 licences need renewing"] * count
    travel(date(2031, 7, 1))
    keep_deadlines()
    assert f"{other} ended on June 30, 2031" in OutgoingMail.objects.latest("pk").text


def test_past_its_end_a_link_is_protected_until_revoked(link, reviewer, authority, travel):
    travel(END)
    assert not licences.overdue()
    travel(date(2031, 7, 1))
    keep_deadlines()
    assert licences.overdue().get().link == Claim.objects.get().link == link
    with pytest.raises(PermissionDenied):
        licences.revoke(link=link, actor=reviewer, reason="Vencida.")
    with pytest.raises(Refused):
        licences.revoke(link=link, actor=authority, reason="")
    licences.revoke(link=link, actor=authority, reason="Vencida.")
    assert (link.events.last().kind, link.events.last().reason) == ("revoked", "Vencida.")
    assert not Claim.objects.exists()


def test_annulling_an_approval_removes_its_new_links(
    operator, signatory, reviewer, authority, mails
):
    project = build.approved(operator, reviewer, hop(carrier()), hop(carrier(11055)))
    with pytest.raises(PermissionDenied):
        annulment.annul(project=project, actor=reviewer, reason="Engano.")
    annulment.annul(project=project, actor=authority, reason="Engano.")
    assert project.state == "annulled"
    assert not Claim.objects.exists()
    assert mails(signatory)[-1] == f"Approval of project {project.protocol} annulled"


def retuned(link, reviewer):
    systems = equipped(hop(carrier(11055))).systems
    return build.approve(build.submit(build.change(link, systems=systems)), reviewer)


def test_annulling_a_change_restores_the_earlier_version(link, reviewer, authority):
    earlier = design_of(current(link))
    annulment.annul(project=retuned(link, reviewer), actor=authority, reason="Engano.")
    assert (design_of(current(link)), current(link).licence_ends_on) == (earlier, END)
    assert [event.kind for event in link.events.all()] == ["imported", "approved", "annulled"]


def test_a_channel_given_to_another_since_is_restored_only_by_waiver(
    link, rival, reviewer, authority
):
    project = retuned(link, reviewer)
    newcomer = build.link_of(build.approved(rival, reviewer))
    annul = {"project": project, "actor": authority, "reason": "Engano."}
    with pytest.raises(Refused, match=newcomer.reference):
        annulment.annul(**annul, waiver="Sem ter visto.")
    annulment.annul(**annul, waiver="O outro será remanejado.", shown=annulment.conflicts(project))
    assert project.events.last().waived == [["licensed", newcomer.reference]]


def test_approvals_are_annulled_from_the_last_one_back(link, reviewer, authority):
    original = design_of(current(link))
    first = retuned(link, reviewer)
    taller = replace(design_of(current(link)).b, height_m=NORTH.height_m + 5)
    second = build.approve(build.submit(build.change(link, b=taller), ["excess-power"]), reviewer)
    with pytest.raises(Refused, match=f"{second.protocol} has changed"):
        annulment.annul(project=first, actor=authority, reason="Engano.")
    for project in (second, first):
        annulment.annul(project=project, actor=authority, reason="Engano.")
    assert design_of(current(link)) == original
