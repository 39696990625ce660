from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from PIL import Image

from accounts.models import Identity
from tests.accounts.authority.identities import DETAILS, name_the_authority, picture


@pytest.fixture
def save(client, authority):
    def post(logo=None, **fields):
        if logo is not None:
            fields["logo"] = SimpleUploadedFile("logo.png", logo)
        return client.post(reverse("admin:setup_identity"), DETAILS | fields)

    client.force_login(authority)
    return post


def test_the_site_names_the_authority_at_the_cost_of_one_query(client, authority):
    name_the_authority(authority, name="Agência <b>")
    with CaptureQueriesContext(connection) as queries:
        page = client.get(reverse("accounts:authority")).text
    assert page.count("Agência &lt;b&gt;") == 3  # above, in the text and in the footer
    assert DETAILS["appeal"] in page
    assert len(queries) == 1


@pytest.mark.parametrize("format", ["PNG", "JPEG", "WEBP"])
def test_a_logo_is_served_as_a_new_small_png(client, save, format):
    save(picture(format, (1440, 240)) + b"<script>alert(1)</script>")
    response = client.get(Identity.objects.current().logo_url)
    served = Image.open(BytesIO(response.content))
    assert (response["Content-Type"], served.format) == ("image/png", "PNG")
    assert served.size == (720, 120)
    assert b"script" not in response.content


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>', "Save the logo as PNG"),
        (picture(size=(600, 300))[:200], "damaged"),
        (picture("TIFF"), "Save the logo as PNG"),
        (picture() + bytes(5 * 1024 * 1024), "up to 5 MB"),
        (picture("JPEG", (4001, 4000)), "up to 16 megapixels"),
    ],
    ids=["svg", "cut short", "tiff", "heavy", "vast"],
)
def test_a_bad_logo_is_refused_and_the_typing_kept(save, content, message):
    page = save(content).text
    assert message in page
    assert DETAILS["appeal"] in page
    assert not Identity.objects.exists()


def test_the_logo_stays_until_it_is_removed_and_old_mail_still_finds_it(client, save):
    save(picture())
    url = Identity.objects.current().logo_url
    save(name="Outra")
    assert Identity.objects.current().logo_url == url
    save(remove_logo="on")
    assert Identity.objects.current().logo_url == ""
    assert client.get(url).status_code == 200


def test_the_privacy_notice_has_a_default_and_keeps_the_authoritys_text_as_text(client, authority):
    def notice(language):
        return client.get(reverse("accounts:privacy"), headers={"Accept-Language": language}).text

    assert reverse("accounts:privacy") in client.get(reverse("account_signup")).text
    assert "close your account" in notice("en")
    assert "encerrar sua conta" in notice("pt-br")
    client.force_login(authority)
    client.post(reverse("admin:setup_privacy"), {"pt-br": "<b>Nosso</b> {{ user }}", "en": ""})
    assert "&lt;b&gt;Nosso&lt;/b&gt; {{ user }}" in notice("pt-br")
    assert "close your account" in notice("en")
    client.post(reverse("admin:setup_privacy"), {"pt-br": " ", "en": ""})
    assert "encerrar sua conta" in notice("pt-br")
