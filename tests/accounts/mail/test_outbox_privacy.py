import pytest
from django.urls import reverse

from accounts import verification
from accounts.models import OutgoingMail

LIST = reverse("admin:accounts_outgoingmail_changelist")
EXPORT = reverse("admin:accounts_outgoingmail_export", args=["csv"])
SUBJECT, TEXT = "was sent back", "A private matter."


@pytest.fixture
def mail(operator, signatory, authority):
    verification.withdraw_verification(operator=operator, reason=TEXT, by=authority)
    return OutgoingMail.objects.get(recipient=signatory.email)


def everything_shown(client, mail):
    addresses = [LIST, EXPORT, f"{LIST}{mail.pk}/change/", f"{LIST}{mail.pk}/history/"]
    return " ".join(client.get(each, follow=True).getvalue().decode() for each in addresses)


@pytest.mark.parametrize("state", OutgoingMail.State.values)
def test_a_reviewer_reads_no_operators_mail(client, reviewer, mail, state):
    OutgoingMail.objects.update(state=state)
    client.force_login(reviewer)
    shown = everything_shown(client, mail)
    assert SUBJECT not in shown
    assert TEXT not in shown
    assert (mail.recipient in shown) == (state == "failed")
    assert mail.recipient not in client.get(LIST, {"q": "registration"}).text


@pytest.mark.parametrize(
    ("state", "has_server", "is_read"),
    [("sent", True, False), ("failed", True, False), ("kept", True, False), ("kept", False, True)],
)
def test_the_authority_reads_only_what_it_must_pass_on_by_hand(
    client, settings, authority, mail, state, has_server, is_read
):
    settings.VISADA_SENDS_MAIL = has_server
    OutgoingMail.objects.update(state=state)
    client.force_login(authority)
    shown = everything_shown(client, mail)
    assert SUBJECT in shown
    assert (TEXT in shown) == is_read
    assert mail.recipient in client.get(LIST, {"q": "registration"}).text
