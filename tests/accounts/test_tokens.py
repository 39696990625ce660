import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from accounts import tokens
from accounts.errors import Refused
from accounts.models import ApiToken

PAGE = reverse("accounts:tokens")


def test_a_secret_is_shown_once_and_never_stored(client, outsider):
    client.force_login(outsider)
    response = client.post(PAGE, {"name": "Planner"})
    secret = response.context["secret"]
    assert secret in response.text
    assert "no-store" in response["Cache-Control"]
    assert secret not in client.get(PAGE).text
    assert secret not in str(list(ApiToken.objects.values()))
    assert tokens.authenticate(secret) == outsider


def test_a_refresh_makes_no_second_token(client, outsider):
    client.force_login(outsider)
    client.post(PAGE, {"name": "Planner"})
    assert "already have a token" in client.post(PAGE, {"name": "Planner"}).text
    assert outsider.api_tokens.count() == 1


def test_use_is_noted(outsider):
    secret = tokens.issue_token(user=outsider, name="Planner")
    assert outsider.api_tokens.get().last_used_on is None
    tokens.authenticate(secret)
    assert outsider.api_tokens.get().last_used_on == timezone.localdate()


def test_a_revoked_token_stops_working(client, outsider):
    secret = tokens.issue_token(user=outsider, name="Planner")
    client.force_login(outsider)
    client.post(reverse("accounts:revoke_token", args=[outsider.api_tokens.get().pk]))
    assert tokens.authenticate(secret) is None


def test_only_its_user_revokes_a_token(client, outsider, authority):
    secret = tokens.issue_token(user=outsider, name="Planner")
    token = outsider.api_tokens.get()
    client.force_login(authority)
    assert client.post(reverse("accounts:revoke_token", args=[token.pk])).status_code == 404
    with pytest.raises(PermissionDenied):
        tokens.revoke_token(token=token, by=authority)
    assert tokens.authenticate(secret) == outsider


def test_a_closed_account_s_token_stops_working(outsider):
    secret = tokens.issue_token(user=outsider, name="Planner")
    outsider.is_active = False
    outsider.save()
    assert tokens.authenticate(secret) is None


def test_a_user_has_only_so_many_tokens(outsider):
    for number in range(tokens.MOST_TOKENS):
        tokens.issue_token(user=outsider, name=str(number))
    with pytest.raises(Refused, match="Revoke one first"):
        tokens.issue_token(user=outsider, name="One more")
