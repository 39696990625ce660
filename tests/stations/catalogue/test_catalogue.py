from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from stations.models import Antenna, Radio
from tests.builders import antenna, radio
from tests.radio.patterns import adf

pytestmark = pytest.mark.django_db


@pytest.fixture
def desk(client, reviewer, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    client.force_login(reviewer)
    return client


def save_antenna(desk, pk=None, pattern=None, **fields):
    if pattern is not None:
        fields["pattern_file"] = SimpleUploadedFile("dish.adf", pattern.encode("cp1252"))
    action, args = ("change", [pk]) if pk else ("add", [])
    url = reverse(f"admin:stations_antenna_{action}", args=args)
    response = desk.post(url, {"accepted": "on", "directional": "on"} | fields)
    return response.context["adminform"].errors if response.status_code == 200 else {}


def test_a_pattern_file_alone_makes_an_antenna(desk):
    assert not save_antenna(desk, pattern=adf(), homologation="03079-12-00324")
    dish = Antenna.objects.get()
    assert (str(dish), dish.gain_dbi, dish.beamwidth_deg) == ("Antenas Fictícias AF-12", 40.4, 1.5)
    assert dish.homologation == "030791200324"
    assert dish.envelope.level_db(180) == -70


def test_an_envelope_is_kept_through_edits_until_it_is_removed(desk):
    save_antenna(desk, pattern=adf())
    pk, typed = Antenna.objects.get().pk, {"manufacturer": "F", "model": "M", "gain_dbi": "40,5"}
    assert not save_antenna(desk, pk, **typed)
    assert Antenna.objects.get(gain_dbi=40.5).envelope
    assert not save_antenna(desk, pk, remove_pattern="on", **typed)
    assert Antenna.objects.get(pattern__isnull=True).envelope is None


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        ({}, "gain_dbi", "required"),
        ({"pattern": adf(ANTMAN=None)}, "manufacturer", "required"),
        ({"pattern": adf(MODNUM="x" * 200)}, "model", "at most 100"),
        ({"pattern": adf(MDGAIN=99)}, "gain_dbi", "70"),
        ({"pattern": adf(MDGAIN="high")}, "pattern_file", "Line 7: the value of MDGAIN"),
        ({"pattern": adf(), "gain_dbi": "34"}, "pattern_file", "a 40.4 dBi antenna"),
        ({"pattern": adf(), "homologation": "123"}, "homologation", "12 digits"),
        ({"certificate": SimpleUploadedFile("c.pdf", b"<html>")}, "certificate", "must be a PDF"),
    ],
)
def test_a_faulty_antenna_is_refused_at_its_field(desk, fields, field, message):
    assert message in save_antenna(desk, **fields)[field][0]
    assert not Antenna.objects.exists()


def test_a_model_is_listed_once(desk):
    save_antenna(desk, pattern=adf())
    assert "already in the catalogue" in str(save_antenna(desk, pattern=adf()))


def test_a_radios_powers_must_be_in_order(desk):
    fields = {"manufacturer": "F", "model": "R", "system": "digital", "bandwidth_mhz": "28"}
    fields |= {"duplex_mhz": 530, "threshold_dbm": "−72,5", "max_power_dbm": 20}
    url = reverse("admin:stations_radio_add")
    assert "least power is above" in desk.post(url, fields | {"min_power_dbm": 25}).text
    desk.post(url, fields | {"min_power_dbm": 5})
    assert Radio.objects.get().threshold_dbm == -72.5


def test_a_certificate_is_downloaded_by_staff_only(desk, signatory):
    save_antenna(desk, pattern=adf(), certificate=SimpleUploadedFile("c.pdf", b"%PDF-1.7 seal"))
    pk = Antenna.objects.get().pk
    url = reverse("admin:stations_antenna_certificate", args=[pk])
    assert url in desk.get(reverse("admin:stations_antenna_change", args=[pk])).text
    assert desk.get(url).getvalue() == b"%PDF-1.7 seal"
    desk.force_login(signatory)
    assert desk.get(url).status_code in (302, 403)


def test_the_public_sees_only_accepted_models(client, operator):
    antenna(model="Aceita")
    proposed = antenna(model="Proposta", accepted=False, proposed_by=operator)
    radio(model="Proposto", accepted=False, proposed_by=operator)
    page = client.get(reverse("stations:catalogue")).text
    assert "Aceita" in page
    assert "Proposta" not in page
    assert "Proposto" not in client.get(reverse("stations:radios")).text
    assert client.get(reverse("stations:antenna", args=[proposed.pk])).status_code == 404


@pytest.mark.parametrize("words", ["ficticia PARABOLA", "03079-12-00324", "pará\0bola"])
def test_a_model_is_found_however_it_is_typed(client, words):
    wanted = antenna(model="Parábola", homologation="030791200324")
    antenna(model="Corneta")
    assert list(client.get(reverse("stations:catalogue"), {"q": words}).context["page"]) == [wanted]


def test_an_expired_homologation_says_so(client):
    radio(homologated_until=date(2001, 2, 3))
    assert "expired on" in client.get(reverse("stations:radios")).text


@pytest.mark.parametrize(("name", "make"), [("catalogue", antenna), ("radios", radio)])
def test_a_list_is_paged_in_two_queries_beside_the_authoritys(
    client, django_assert_num_queries, name, make
):
    for number in range(51):
        make(model=f"M{number}")
    with django_assert_num_queries(3):
        assert len(client.get(reverse(f"stations:{name}")).context["page"]) == 50
