from datetime import timedelta

import pytest

from stations.choices import Side, System
from tests.builders import antenna, carrier, equipped, hop, radio
from tests.channels.rules.asking import DAY, analog, found, with_end, with_radio

HOP = hop(carrier())


def with_antenna(**values):
    dish = antenna(model="Outra", **values)
    return with_end(HOP, "b", antenna_id=dish.pk, gain_dbi=dish.gain_dbi)


def with_model(**values):
    return with_radio(HOP, radio_id=radio(model="Outro", **values).pk)


def test_an_antenna_must_be_directional():
    (finding,) = found("not-directional", with_antenna(directional=False))
    assert (finding.clause, finding.level, finding.side) == ("2.2", "error", Side.B)
    assert not found("not-directional", equipped(HOP))


@pytest.mark.parametrize(
    ("gain_dbi", "beamwidth_deg", "wide"),
    [(34, 3.5, False), (34, 3.6, True), (34, None, False), (33, None, True)],
)
def test_a_wide_beam_needs_a_reason(gain_dbi, beamwidth_deg, wide):
    design = with_antenna(gain_dbi=gain_dbi, beamwidth_deg=beamwidth_deg)
    assert bool(found("wide-beam", design)) == wide


def test_an_authority_can_set_the_greatest_beamwidth_and_the_least_gain():
    assert found("wide-beam", equipped(HOP), max_beamwidth_deg=1.5)
    assert len(found("low-gain", HOP, min_gain_dbi=40.5)) == 2
    assert not found("low-gain", HOP, min_gain_dbi=40.4)


def test_figures_that_differ_from_the_catalogue_need_a_reason():
    design = equipped(HOP)
    assert found("gain-off-catalogue", with_end(design, "a", gain_dbi=35))
    assert found("bandwidth-off-catalogue", with_radio(design, bandwidth_mhz=7))
    assert not found("gain-off-catalogue", design) + found("bandwidth-off-catalogue", design)


@pytest.mark.parametrize("equip", [with_antenna, with_model])
class TestHomologation:
    def test_a_model_needs_a_number(self, equip):
        (finding,) = found("not-homologated", equip(homologation=""))
        assert (finding.clause, finding.level) == ("4", "error")
        assert not found("not-homologated", equipped(HOP))

    def test_it_is_valid_through_its_last_day(self, equip):
        design = equip(homologated_until=DAY)
        assert not found("homologation-expired", design)
        (finding,) = found("homologation-expired", design, day=DAY + timedelta(days=1))
        assert "March 2, 2026" in finding.message

    def test_unchanged_licensed_equipment_is_exempt(self, equip):
        was = equip(homologation="")
        now = with_radio(with_end(was, "b", height_m=55), a_power_dbm=10)
        assert not found("not-homologated", now, licensed=was)
        assert found("not-homologated", now, licensed=HOP)

    def test_a_proposed_model_waits_for_the_reviewer(self, equip):
        (finding,) = found("model-proposed", equip(accepted=False, certificate="c.pdf"))
        assert finding.level == "advice"
        assert not found("model-proposed", equipped(HOP))

    def test_a_proposal_needs_its_certificate(self, equip):
        assert found("no-certificate", equip(accepted=False))
        assert not found("no-certificate", equip(accepted=False, certificate="c.pdf"))


def test_a_model_that_left_the_catalogue_is_missing():
    assert found("no-antenna", with_end(HOP, "a", antenna_id=999_999))
    assert found("no-radio", with_radio(HOP, radio_id=999_999))


def test_the_radio_must_be_for_the_system():
    assert found("radio-of-other-system", with_model(system=System.ANALOG))
    assert not found("radio-of-other-system", equipped(HOP))


def test_the_later_norm_has_no_room_for_analog():
    assert found("system-not-admitted", analog(), slug="norma-16-94")
    assert not found("system-not-admitted", analog())


def test_analog_carries_at_most_2700_voice_channels():
    assert found("too-many-voice-channels", analog(voice_channels=2701))
    assert not found("too-many-voice-channels", analog(voice_channels=2700))


@pytest.mark.parametrize(
    ("voice_channels", "allowed_khz"),
    [(12, [35]), (120, [50, 100, 200]), (960, [200]), (1260, [140, 200]), (2700, [140])],
)
def test_deviation_follows_the_capacity(voice_channels, allowed_khz):
    passed_khz = [
        khz
        for khz in (35, 50, 100, 140, 200)
        if not found("deviation", analog(voice_channels=voice_channels, deviation_khz=khz))
    ]
    assert passed_khz == allowed_khz


def test_television_deviates_eight_megahertz():
    assert found("deviation", analog(television=True, deviation_khz=200))
    assert not found("deviation", analog(television=True, deviation_khz=8000))


def test_a_deviation_that_cannot_be_checked_needs_a_reason():
    assert found("deviation-unlisted", analog(voice_channels=500))
    assert found("no-deviation", analog(deviation_khz=None))
    assert not found("deviation-unlisted", analog()) + found("no-deviation", analog())


def test_digital_is_of_low_or_medium_capacity():
    assert found("high-capacity", with_radio(HOP, capacity_mbps=155))
    assert not found("high-capacity", with_radio(HOP, capacity_mbps=100))
    assert not found("high-capacity", with_radio(HOP, capacity_mbps=155), slug="norma-16-94")
