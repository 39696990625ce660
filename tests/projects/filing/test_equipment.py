from dataclasses import replace

import pytest

from channels.catalogue.reference import reference_radio
from stations.models import Antenna, Radio
from tests import builders
from tests import project_builders as projects
from tests.builders import DIGITAL, NORTH, carrier, hop


def radio_with_modes(model="Multi", bandwidths_mhz=(28, 40, 56, 80)):
    """A homologated radio with the reference radio's figures."""
    radio = builders.radio(model=model)
    radio.modes = [each for each in reference_radio().modes if each.bandwidth_mhz in bandwidths_mhz]
    radio.save()
    return radio


@pytest.fixture
def project(operator, signatory):
    return projects.draft(operator)


def setting(design):
    equipment = design.systems[0].equipment
    return equipment.bandwidth_mhz, equipment.capacity_mbps


def test_a_mode_sets_the_bandwidth_and_the_capacity(project, visit, saved):
    page = visit(project, "equipment").type(s0_radio=radio_with_modes().pk)
    assert "s0_bandwidth_mhz" not in page.fields
    page = page.type(s0_mode="28.0/156.0")
    assert setting(saved(project)) == (28, 156)
    assert "312 Mbit/s" in page.text  # one carrier in both polarisations
    assert "256QAM declared 312.0" in page.text


def test_another_radio_takes_its_lowest_mode_that_carries_as_much(project, visit, saved):
    page = visit(project, "equipment").type(s0_radio=radio_with_modes().pk, s0_mode="28.0/156.0")
    page = page.type(s0_radio=radio_with_modes("Largo", [56]).pk)
    assert setting(saved(project)) == (56, 196)  # 32QAM: twice 98
    page.type(s0_radio=builders.radio().pk)
    assert setting(saved(project)) == (40, 34)


@pytest.mark.parametrize("text", ["x", "nan/nan", "inf/-1", "28.0/"])
def test_a_mode_that_the_radio_lacks_is_never_saved(project, visit, saved, text):
    radio = radio_with_modes()
    visit(project, "equipment").type(s0_radio=radio.pk, s0_mode=text)
    known = [(mode.bandwidth_mhz, mode.capacity_mbps) for mode in radio.modes]
    assert setting(saved(project)) in [(None, None), *known]


def test_a_declared_capacity_between_two_modes_stays(project, visit, saved):
    equipment = replace(DIGITAL, radio_id=radio_with_modes().pk, capacity_mbps=150)
    projects.edit(project, systems=hop(carrier(), equipment=equipment).systems)
    assert "40 MHz · as declared · 150 Mbit/s" in visit(project, "equipment").type().text
    assert saved(project).systems[0].equipment == equipment


def test_the_operators_own_target_reaches_the_budget(project, visit, saved):
    page = visit(project, "equipment").type(availability_percent="99,995").type(a_height_m="41")
    assert "The target is 99.995 %" in visit(project, "budget").text
    refused = page.press("Save and continue", availability_percent="99.9999")
    assert list(refused.response.context["form"].errors) == ["availability_percent"]


def test_a_radio_wider_than_any_channel_stops_at_its_own_step(project, visit):
    page = visit(project, "equipment").type(s0_radio=radio_with_modes().pk)
    refused = page.press("Save and continue", s0_mode="80.0/502.857")
    assert "widest channel is 40 MHz" in refused.response.context["form"].errors["s0_mode"][0]

    wide = builders.radio(model="R-80", bandwidth_mhz=80)
    refused = refused.press("Save and continue", s0_radio=wide.pk)
    assert list(refused.response.context["form"].errors) == ["s0_bandwidth_mhz"]


def test_the_greatest_power_is_not_called_the_least_that_meets_the_target(operator, visit, saved):
    project = projects.draft(operator, hop(carrier(), b=replace(NORTH, lat=-22.4)))
    page = visit(project, "equipment")
    assert "No power meets the target: the radio's greatest is" in page.text
    assert "Use the least power" not in page.text + visit(project, "budget").text

    page.press("Use the nearest power")
    assert saved(project).systems[0].equipment.a_power_dbm == 30
    budget = visit(project, "budget").text
    assert "Shortfall at A" in budget
    assert "Excess at" not in budget


def test_the_page_does_not_grow_with_the_catalogue(project, visit):
    def add(numbers):
        for number in numbers:
            yield Antenna(manufacturer="Fictícia", model=f"B-{number:04}", gain_dbi=40)

    Antenna.objects.bulk_create(add(range(30)))
    size = len(visit(project, "equipment").html)
    Antenna.objects.bulk_create(add(range(30, 500)))
    assert len(visit(project, "equipment").html) == size


def test_an_empty_catalogue_leads_to_proposing_a_model(blank, visit):
    assert not Radio.objects.exists()
    page = visit(blank, "equipment")
    assert "The catalogue has no antenna yet" in page.text
    assert "The catalogue has no radio yet" in page.text
    assert page.press("Propose a model", number=2).address.endswith("propose/?for=s0_radio")
