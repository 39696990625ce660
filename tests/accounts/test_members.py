from datetime import timedelta

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts import members
from accounts.errors import Refused
from accounts.models import Invitation, OutgoingMail
from tests.cast import make_operator, make_user


@pytest.fixture
def invitation(operator, signatory, outsider):
    email = outsider.email.upper()
    return members.invite(operator=operator, email=email, role="drafter", by=signatory)


def test_an_invitation_is_mailed_and_gives_its_role_once(invitation, operator, outsider):
    assert "as drafter" in OutgoingMail.objects.get(recipient=outsider.email).text
    members.accept_invitation(invitation=invitation, by=outsider)
    assert outsider.memberships.get(operator=operator).role == "drafter"
    assert not Invitation.objects.exists()


def test_only_a_confirmed_owner_of_the_address_accepts(invitation, outsider, rival_signatory):
    outsider.emailaddress_set.update(verified=False)
    for user in (outsider, rival_signatory):
        with pytest.raises(Refused):
            members.accept_invitation(invitation=invitation, by=user)


def test_an_invitation_lapses_after_14_days(invitation, outsider):
    with time_machine.travel(invitation.sent_at + timedelta(days=14)), pytest.raises(Refused):
        members.accept_invitation(invitation=invitation, by=outsider)


def test_an_invitation_goes_with_the_signatory_who_sent_it(invitation, operator, signatory):
    successor = make_user("successor", {operator: "signatory"})
    members.remove_member(membership=signatory.memberships.get(), by=successor)
    assert not Invitation.objects.exists()


def test_a_drafter_manages_nobody_but_may_leave(invitation, operator, drafter, signatory):
    own = drafter.memberships.get()
    for attempt in (
        lambda: members.invite(
            operator=operator, email="a@example.com", role="drafter", by=drafter
        ),
        lambda: members.drop_invitation(invitation=invitation, by=drafter),
        lambda: members.change_role(membership=own, role="signatory", by=drafter),
        lambda: members.remove_member(membership=signatory.memberships.get(), by=drafter),
    ):
        with pytest.raises(PermissionDenied):
            attempt()
    members.remove_member(membership=own, by=drafter)
    assert list(operator.members()) == [signatory]


@pytest.mark.parametrize("role", ["drafter", "none"])
def test_the_last_signatory_stays(client, operator, signatory, drafter, role):
    client.force_login(signatory)
    url = reverse("accounts:member", args=[signatory.memberships.get().pk])
    assert "needs a signatory" in client.post(url, {"role": role}).text
    assert list(operator.signatories()) == [signatory]


def test_other_operators_members_and_invitations_are_not_found(
    client, invitation, signatory, rival_signatory
):
    client.force_login(rival_signatory)
    for name, row in (
        ("member", signatory.memberships.get()),
        ("accept_invitation", invitation),
        ("drop_invitation", invitation),
    ):
        assert client.post(reverse(f"accounts:{name}", args=[row.pk])).status_code == 404


def test_invitations_are_limited_to_30_an_hour(client, operator, signatory):
    client.force_login(signatory)
    url = reverse("accounts:invite", args=[operator.pk])
    guest = {"email": "guest@example.com", "role": "drafter"}
    assert [client.post(url, guest).status_code for _ in range(31)] == [302] * 30 + [429]


def test_lists_take_as_many_queries_for_many_rows_as_for_few(
    client, invitation, operator, signatory, authority
):
    signatory.role = "authority"
    signatory.save()
    client.force_login(signatory)
    urls = [reverse("accounts:operators"), operator.get_absolute_url()]
    urls += [
        reverse(f"admin:accounts_{m}_changelist") for m in ("operator", "user", "outgoingmail")
    ]

    def count_queries():
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(url).status_code for url in urls} == {200}
        return len(queries)

    few = count_queries()
    for n in range(4):
        other = make_operator(f"Outra {n}", f"OUTRA000000{n}")
        user = make_user(f"member{n}", {operator: "drafter", other: "signatory"})
        members.invite(operator=other, email=signatory.email, role="drafter", by=user)
        signatory.memberships.create(operator=other, role="drafter")
    assert count_queries() == few
