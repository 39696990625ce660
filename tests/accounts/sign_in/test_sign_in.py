import re
import time

import pytest
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, hotp_value
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.core.management import call_command
from django.urls import reverse

from accounts import demo, staff
from accounts.errors import Refused
from accounts.models import OutgoingMail, User
from tests.cast import PASSWORD, make_user

pytestmark = pytest.mark.django_db
SECRET = "A" * 32


def sign_in(client, email, password=PASSWORD):
    return client.post(reverse("account_login"), {"login": email, "password": password})


def is_signed_in(client):
    return client.get(reverse("accounts:profile")).status_code == 200


def mailed_link():
    return re.search(r"http://\S+/accounts/\S+", OutgoingMail.objects.first().text)[0]


def test_a_new_account_opens_only_when_its_address_is_confirmed(client):
    details = {"name": "Test New", "email": "New@Example.com", "password1": PASSWORD}
    client.post(reverse("account_signup"), details, headers={"accept-language": "pt-br"})
    assert OutgoingMail.objects.get().subject == "[Visada] Confirme seu endereço de e-mail"
    sign_in(client, "new@example.com")
    assert not is_signed_in(client)
    client.post(mailed_link())
    sign_in(client, "NEW@example.com")
    assert is_signed_in(client)
    assert client.cookies["django_language"].value == "pt-br"


def test_a_forgotten_password_is_reset_by_a_link_to_this_site(client, settings, outsider):
    settings.VISADA_SITE_URL = "http://testserver"
    client.post(reverse("account_reset_password"), {"email": outsider.email}, HTTP_HOST="localhost")
    assert mailed_link().startswith("http://testserver/")
    assert OutgoingMail.objects.get().confidential
    new = "another long passphrase"
    client.post(client.get(mailed_link()).url, {"password1": new, "password2": new})
    assert OutgoingMail.objects.first().subject == "[Visada] Your password was changed"
    sign_in(client, outsider.email, new)
    assert is_signed_in(client)


def test_guessing_a_password_locks_the_door(client, outsider):
    for _ in range(5):
        sign_in(client, outsider.email, "a wrong guess")
    assert "Too many failed login attempts" in sign_in(client, outsider.email).text
    assert not is_signed_in(client)


def test_the_admin_has_no_sign_in_of_its_own(client, reviewer, outsider):
    response = client.post("/admin/login/", {"username": reviewer.email, "password": PASSWORD})
    assert response.url == reverse("account_login") + "?next=/admin/"
    assert not is_signed_in(client)
    client.force_login(outsider)
    assert client.get("/admin/", follow=True).status_code == 403


def test_an_installation_can_require_totp_of_staff(client, settings, reviewer, signatory):
    settings.VISADA_REQUIRE_STAFF_TOTP = True
    sign_in(client, reviewer.email)
    assert client.get("/admin/").url == reverse("mfa_activate_totp")
    assert client.get("/admin/", follow=True).status_code == 200

    TOTP.activate(reviewer, SECRET)
    client.logout()
    assert sign_in(client, reviewer.email).url == reverse("mfa_authenticate")
    assert not is_signed_in(client)
    code = format_hotp_value(hotp_value(SECRET, int(time.time()) // 30))
    client.post(reverse("mfa_authenticate"), {"code": code})
    assert client.get("/admin/").status_code == 200

    client.force_login(signatory)
    assert client.get(reverse("accounts:operators")).status_code == 200


def test_the_language_chosen_for_pages_is_used_for_mail(client, outsider):
    client.force_login(outsider)
    for language in ("pt-br", "klingon"):
        client.post(reverse("set_language"), {"language": language})
    outsider.refresh_from_db()
    assert outsider.language == "pt-br"


def test_the_first_authority_comes_from_a_command(client, monkeypatch):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", PASSWORD)
    call_command("create_authority", "--noinput", email="First@example.com", name="Test First")
    assert sign_in(client, "first@example.com").url == reverse("admin:index")
    assert User.objects.get().is_authority


def test_only_the_authority_gives_staff_roles(client, authority, reviewer, outsider):
    url = reverse("admin:accounts_user_change", args=[outsider.pk])
    for user, role in ((reviewer, "none"), (authority, "reviewer")):
        client.force_login(user)
        client.post(url, {"role": "reviewer", "is_active": "on"})
        outsider.refresh_from_db()
        assert outsider.role == role


def test_an_authority_always_remains(authority):
    second = make_user("second", role="authority")
    with pytest.raises(Refused):
        staff.set_access(user=authority, role="none", is_active=True, by=authority)
    staff.set_access(user=second, role="none", is_active=True, by=authority)
    with pytest.raises(PermissionDenied):
        staff.set_access(user=authority, role="none", is_active=True, by=second)


def test_an_unconfirmed_address_gets_no_staff_role(authority, outsider):
    outsider.emailaddress_set.update(verified=False)
    with pytest.raises(Refused, match="confirm"):
        staff.set_access(user=outsider, role="reviewer", is_active=True, by=authority)


def test_the_authority_turns_off_a_lost_authenticator(client, authority, reviewer):
    TOTP.activate(reviewer, SECRET)
    client.force_login(authority)
    action = {"action": "reset_second_factor", "_selected_action": reviewer.pk}
    client.post(reverse("admin:accounts_user_changelist"), action)
    assert not reviewer.authenticator_set.exists()
    assert OutgoingMail.objects.get().recipient == reviewer.email


def test_the_admin_shows_no_groups_and_none_of_allauths_secrets(client, authority):
    client.force_login(authority)
    for table in ("auth/group", "mfa/authenticator", "account/emailaddress"):
        assert client.get(f"/admin/{table}/").status_code == 404


def test_demo_accounts_exist_only_in_the_demo(client, settings):
    with pytest.raises(ImproperlyConfigured):
        demo.create_cast()
    assert demo.PASSWORD not in client.get(reverse("account_login")).text
    settings.VISADA_DEMO = True
    assert demo.create_cast() == demo.create_cast()
    assert demo.REVIEWER.email in client.get(reverse("account_login")).text
