import re
from datetime import timedelta

import pytest
import time_machine
from allauth.account.models import EmailAddress
from django.urls import reverse
from django.utils import timezone

from accounts.authority import colleagues
from accounts.errors import Refused
from accounts.models import OutgoingMail, User
from tests.cast import PASSWORD

GUEST = "guest@example.com"
ANSWER = {"name": "Convidada Fictícia", "password": "a passphrase of her own"}


def invite(authority, email=GUEST, role="reviewer"):
    colleagues.invite(email=email, role=role, by=authority)
    return re.search(r"/staff/join/\S+", OutgoingMail.objects.first().text)[0]


def test_a_guest_sets_a_password_and_the_link_works_once(client, authority):
    link = invite(authority, "Guest@Example.com")
    assert "too short" in client.post(link, ANSWER | {"password": "x"}).text
    assert client.post(link, ANSWER).url == reverse("admin:index")
    assert client.get(reverse("admin:index")).status_code == 200
    guest = User.objects.get(email=GUEST)
    assert (guest.role, guest.check_password(ANSWER["password"])) == ("reviewer", True)
    assert client.post(link, ANSWER).status_code == 404


def test_a_guest_with_an_account_must_be_signed_in_to_it(client, authority, outsider, drafter):
    link = invite(authority, outsider.email, "authority")
    assert "Sign in to it" in client.post(link, ANSWER).text
    client.force_login(drafter)
    assert "another account" in client.post(link, ANSWER).text
    assert list(User.objects.reviewers()) == [authority]
    client.force_login(outsider)
    client.post(link, ANSWER)
    outsider.refresh_from_db()
    assert (outsider.role, outsider.check_password(PASSWORD)) == ("authority", True)


def test_whoever_signed_up_with_the_guests_address_gains_nothing(client, authority, outsider):
    EmailAddress.objects.filter(user=outsider).update(verified=False)
    client.post(invite(authority, outsider.email), ANSWER)
    outsider.refresh_from_db()
    assert (outsider.role, outsider.check_password(PASSWORD)) == ("reviewer", False)


def test_an_invitation_ends(client, authority):
    replaced, cancelled = invite(authority), invite(authority)
    assert (client.get(replaced).status_code, client.get(cancelled).status_code) == (404, 200)
    colleagues.cancel(email=GUEST, by=authority)
    assert client.get(cancelled).status_code == 404
    link = invite(authority)
    with time_machine.travel(timezone.now() + timedelta(days=15)):
        assert client.get(link).status_code == 404
    User.objects.update(role="reviewer")
    assert client.get(link).status_code == 404


def test_staff_and_barred_accounts_are_not_invited(authority, outsider):
    User.objects.filter(pk=outsider.pk).update(is_active=False)
    for user, message in ((authority, "already on the staff"), (outsider, "barred")):
        with pytest.raises(Refused, match=message):
            invite(authority, user.email)
