from dataclasses import astuple

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from projects.filing.forms.proposed_models import ProposedAntennaForm, ProposedRadioForm
from stations.models import Radio

RADIO = {"manufacturer": "Fictícia", "model": "M-1", "system": "digital", "accepted": "on"}
RADIO |= {"duplex_mhz": "530", "min_power_dbm": "2", "homologation": "03079-12-00324"}
KEYS = ("bandwidth_mhz", "modulation", "capacity_mbps", "threshold_dbm", "max_power_dbm")
QPSK, QAM = "56|QPSK|80|-82|27", "|1024QAM|440,5|−56,5|22"
MODES = [(56, "QPSK", 80, -82, 27), (56, "1024QAM", 440.5, -56.5, 22)]


def typed(*rows):
    fields = dict(RADIO)
    for number, row in enumerate(rows, start=1):
        for key, text in zip(KEYS, row.split("|"), strict=False):
            fields[f"modes-{number}-{key}"] = text
    return fields


def certificate():
    return {"certificate": SimpleUploadedFile("c.pdf", b"%PDF-1.7")}


@pytest.fixture
def desk(client, reviewer):
    client.force_login(reviewer)
    return client


def test_modes_are_typed_in_rows_shown_to_the_public_and_removed_by_emptying_them(desk):
    desk.post(reverse("admin:stations_radio_add"), typed(QPSK, "", QAM))
    radio = Radio.objects.get()
    assert list(map(astuple, radio.modes)) == MODES
    assert (radio.bandwidth_mhz, radio.capacity_mbps, radio.max_power_dbm) == (56, 440.5, 27)
    assert "2 modes, up to 440.5 Mbit/s" in desk.get(reverse("stations:radios")).text
    assert "1024QAM" in desk.get(reverse("stations:radio", args=[radio.pk])).text

    url = reverse("admin:stations_radio_change", args=[radio.pk])
    assert 'name="modes-2-capacity_mbps" value="440.5"' in desk.get(url).text
    assert "or fill in the table of modes" in desk.post(url, RADIO).text
    desk.post(url, RADIO | {"bandwidth_mhz": 28, "threshold_dbm": -70, "max_power_dbm": 20})
    assert Radio.objects.values_list("modes_json", "bandwidth_mhz").get() == ([], 28)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (typed(QPSK, "", "|16QAM|160|75|27"), "Row 3, column Threshold (dBm): "),
        (typed(QAM), "Row 1, column Bandwidth (MHz): "),
        (typed(QPSK, "|q-psk|90|-80|27"), "Row 2, column Modulation: Row 1 has the same"),
        (typed(QPSK, "|16QAM|160|-75|1"), "Row 2, column Greatest power (dBm): The least"),
        (typed(QPSK) | {"system": "analog"}, "An analog radio has no table"),
    ],
)
def test_a_faulty_mode_is_named_by_its_row_and_nothing_typed_is_lost(desk, fields, message):
    response = desk.post(reverse("admin:stations_radio_add"), fields)
    errors = response.context["adminform"].errors
    assert list(errors) == ["modes"]
    assert errors["modes"][0].startswith(message)
    assert f'value="{fields["modes-1-modulation"]}"' in response.text
    assert not Radio.objects.exists()


def test_an_operator_proposes_a_radio_with_its_modes_once(operator, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    for _sending in range(2):
        form = ProposedRadioForm(typed(QPSK, QAM), certificate())
        assert form.is_valid(), form.errors
        form.propose(operator.pk)
    radio = Radio.objects.get(accepted=False, proposed_by=operator)
    assert (list(map(astuple, radio.modes)), radio.threshold_dbm) == (MODES, -56.5)


def test_an_operator_proposes_an_antenna_with_its_class_and_ratio(operator, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    fields = RADIO | {"gain_dbi": "40,4", "antenna_class": "3", "front_to_back_db": "67 dB"}
    form = ProposedAntennaForm(fields, certificate())
    assert form.is_valid(), form.errors
    dish = form.propose(operator.pk)
    assert (dish.antenna_class, dish.front_to_back_db) == (3, 67)
