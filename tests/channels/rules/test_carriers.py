from dataclasses import replace

import pytest

from channels.choices import Polarisation
from channels.design import Carrier
from tests.builders import carrier, equipped, hop, radio
from tests.channels.rules.asking import analog, drafted, found, with_carriers, with_radio


def main(n, polarisation="H"):
    return carrier(10675 + 40 * n, polarisation)


def interleaved(n, polarisation="H"):
    return carrier(10655 + 40 * n, polarisation)


def pair(go_mhz, return_mhz, **values):
    return Carrier(a_tx_mhz=go_mhz, b_tx_mhz=return_mhz, polarisation=Polarisation.V, **values)


AUXILIARIES = (pair(10715, 11215, auxiliary=True), pair(11185, 11685, auxiliary=True))


def beside(first, second):
    return replace(first, systems=first.systems + second.systems)


def test_every_channel_of_the_norm_is_lawful_even_at_the_band_edge():
    designs = [analog(main(n), bandwidth_mhz=40) for n in range(1, 13)]
    designs += [analog(interleaved(n)) for n in range(2, 13)]
    designs += [hop(interleaved(n, "HV")) for n in range(2, 13)]
    assert [error for design in designs for error in drafted(design).errors] == []


@pytest.mark.parametrize(
    "design",
    [
        pytest.param(hop(carrier(10740)), id="between channels"),
        pytest.param(hop(main(4, "HV")), id="digital on the main arrangement"),
        pytest.param(analog(pair(10755, 11325)), id="halves of two pairs"),
        pytest.param(analog(pair(10755, 11245)), id="490 MHz without auxiliaries"),
        pytest.param(analog(pair(10755, 11285, auxiliary=True)), id="auxiliary on traffic"),
    ],
)
def test_a_carrier_off_the_plan_is_an_error_unless_it_is_licensed_so(design):
    assert found("off-plan", design)
    assert not found("off-plan", with_radio(design, bandwidth_mhz=14), licensed=design)


def test_the_later_norm_puts_digital_on_the_main_raster_in_any_polarisation():
    assert not drafted(hop(main(4, "V")), slug="norma-16-94").errors
    assert found("off-plan", hop(interleaved(4, "V")), slug="norma-16-94")


def test_a_licensed_analog_carrier_does_not_pass_to_digital_unchecked():
    assert found("off-plan", hop(main(4)), licensed=analog(main(4)))


def test_a_carrier_must_fit_its_channel():
    assert found("wider-than-channel", with_radio(hop(carrier()), bandwidth_mhz=56))
    assert not found("wider-than-channel", hop(carrier()))


def test_only_a_radio_built_for_it_takes_the_490_mhz_spacing():
    design = equipped(analog(pair(10755, 11245), *AUXILIARIES, uses_auxiliary=True))
    assert len(found("wrong-spacing", design)) == 1
    built = radio(model="R-490", system="analog", bandwidth_mhz=20, duplex_mhz=490)
    assert not drafted(with_radio(design, radio_id=built.pk)).errors


def test_interleaved_go_channel_1_is_never_used():
    assert found("out-of-band", analog(interleaved(1)))[0].clause == "3.1.1.3"
    assert not found("out-of-band", analog(interleaved(2)))


def test_the_largest_systems_keep_off_interleaved_channels():
    code = "interleaved-forbidden"
    assert found(code, analog(interleaved(3), voice_channels=2700))
    assert found(code, analog(interleaved(3), voice_channels=2700), analog(interleaved(3)))
    assert not found(code, analog(interleaved(3), voice_channels=1800))
    assert not found(code, analog(interleaved(3), voice_channels=None, television=True))
    assert not found(code, analog(main(3), voice_channels=2700))


@pytest.mark.parametrize(("n", "taken"), [(1, True), (2, False), (11, False), (12, True)])
def test_auxiliaries_take_the_place_of_the_edge_channels(n, taken):
    design = analog(main(n), *AUXILIARIES, uses_auxiliary=True)
    assert bool(found("taken-by-auxiliary", design)) == taken
    assert bool(found("taken-by-auxiliary", design, licensed=analog(main(n)))) == taken


@pytest.mark.parametrize(("count", "lacking"), [(0, True), (1, True), (2, False)])
def test_the_auxiliaries_are_assigned_too(count, lacking):
    design = analog(main(5), *AUXILIARIES[:count], uses_auxiliary=True)
    assert bool(found("no-auxiliary", design)) == lacking


def test_three_pairs_are_advised_to_form_a_group():
    assert found("off-group", analog(main(1), main(5), main(10)))[0].level == "advice"
    assert not found("off-group", analog(main(10), main(2), main(6)))
    assert not found("off-group", analog(main(1), main(3)))
    assert found("off-group", hop(*map(carrier, (10_735, 10_775, 10_815))))
    assert found("off-group", analog(main(2), main(6), carrier(11_055, "H")))  # interleaved 10


def test_adjacent_analog_channels_differ_in_polarisation():
    (finding,) = found("same-polarisation", analog(main(1), main(2)))
    assert finding.place == "Channel 1, 10715/11245 MHz H · Channel 2, 10755/11285 MHz H"
    assert not found("same-polarisation", analog(main(1), main(2, "V"), main(3)))


def test_a_new_carrier_answers_for_its_licensed_neighbour_but_not_for_old_faults():
    was = analog(main(1), main(2))
    (finding,) = found("same-polarisation", with_carriers(was, main(1), main(2), main(3)), was)
    assert finding.carriers == (main(2), main(3))


def test_digital_is_assigned_in_both_polarisations():
    assert found("needs-both-polarisations", hop(interleaved(2, "V")))
    assert not found("needs-both-polarisations", hop(interleaved(2, "HV")))


@pytest.mark.parametrize(
    ("analog_on", "digital_on", "among"),
    [
        (main, interleaved, False),
        (interleaved, main, False),
        (main, main, True),
        (interleaved, interleaved, True),
    ],
)
def test_digital_beside_analog_goes_on_the_other_arrangement(analog_on, digital_on, among):
    was = analog(analog_on(3))
    now = beside(was, hop(digital_on(8, "HV")))
    assert bool(found("digital-among-analog", now, licensed=was)) == among
    assert not drafted(now, licensed=was).errors


def test_carriers_that_share_a_polarisation_do_not_overlap():
    assert found("overlap", beside(analog(main(3)), hop(interleaved(3, "HV"))))
    assert found("overlap", hop(carrier(), carrier()), licensed=hop(carrier()))
    assert not found("overlap", analog(main(3), main(3, "V")))
    assert not found("overlap", hop(interleaved(2, "HV"), interleaved(3, "HV")))


def test_all_go_channels_leave_from_one_end():
    assert found("mixed-directions", hop(carrier(10735), carrier(10815, go_from="b")))
    assert not found("mixed-directions", hop(carrier(10735), carrier(10815)))
