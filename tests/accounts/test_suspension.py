import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts import suspension
from accounts.errors import Refused
from accounts.models import OutgoingMail


def decide(client, operator, decision, reason):
    address = reverse("admin:accounts_operator_change", args=[operator.pk])
    return client.post(address, {"decision": decision, "reason": reason}, follow=True).text


def test_a_suspended_operator_is_told_why_and_refused(client, operator, rival, drafter, authority):
    client.force_login(authority)
    decide(client, operator, "suspend", "False <ART>.")
    with pytest.raises(Refused, match="False <ART>"):
        suspension.refuse_if_suspended(operator)
    assert suspension.obstacles(rival) == []
    assert "False <ART>." in OutgoingMail.objects.get(recipient=drafter.email).text
    listed = client.get(reverse("admin:accounts_operator_changelist"), {"suspended": "yes"}).text
    assert (operator.name in listed, rival.name in listed) == (True, False)
    client.force_login(drafter)
    for address in (operator.get_absolute_url(), reverse("projects:home")):
        assert "False &lt;ART&gt;." in client.get(address).text


def test_a_lifted_suspension_stays_on_record(client, operator, drafter, authority):
    client.force_login(authority)
    decide(client, operator, "suspend", "False ART.")
    page = decide(client, operator, "lift", "Cleared up.")
    assert suspension.obstacles(operator) == []
    assert "False ART." in page
    assert "Cleared up." in page
    assert "may file again" in OutgoingMail.objects.first().subject


def test_each_step_needs_a_reason_and_is_taken_once(operator, authority):
    with pytest.raises(Refused, match="Give a reason"):
        suspension.suspend(operator=operator, reason=" ", by=authority)
    with pytest.raises(Refused, match="not suspended"):
        suspension.lift(operator=operator, reason="Why not.", by=authority)
    suspension.suspend(operator=operator, reason="Once.", by=authority)
    with pytest.raises(Refused, match="already suspended"):
        suspension.suspend(operator=operator, reason="Twice.", by=authority)


def test_only_an_impartial_authority_suspends(operator, reviewer, authority):
    authority.memberships.create(operator=operator, role="drafter")
    for user in (reviewer, authority):
        with pytest.raises(PermissionDenied):
            suspension.suspend(operator=operator, reason="Because.", by=user)
