import json
from dataclasses import replace

import pytest
from django.template.loader import render_to_string
from django.utils import translation
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from channels.choices import Polarisation
from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from channels.rules.assessment import Assessment
from channels.rules.findings import Finding, Problem, unanswered
from channels.rules.wording import WORDING
from channels.templatetags.assessment import availability, minutes
from radio.budget import Outage
from stations.choices import Service, Side, System
from stations.models import Antenna, Radio
from tests.builders import antenna, carrier, equipped, hop, licensed, radio
from tests.channels.rules.asking import assessed, drafted, having, with_end, with_radio
from tests.radio.tiles import write_tile

pytestmark = pytest.mark.django_db
FROZEN = TypeAdapter(Assessment)


def page(assessment, **context):
    context |= {"assessment": assessment, "findings": assessment.findings}
    return "".join(
        render_to_string(f"channels/assessment/{name}.html", context)
        for name in ("findings", "budget", "modes", "clearance")
    )


def maybe(values):
    return st.none() | values


def designs(antenna_id, radio_id):
    ends = st.builds(
        End,
        lat=maybe(st.sampled_from([-22.9, -22.9001, -22.8, -20.0, 90.0])),
        lon=maybe(st.just(-47.0)),
        ground_m=maybe(st.floats(-500, 9000)),
        height_m=maybe(st.floats(0, 1000)),
        gain_dbi=maybe(st.floats(0, 70)),
        antenna_id=maybe(st.just(antenna_id)),
    )
    equipment = st.builds(
        Equipment,
        system=maybe(st.sampled_from(System)),
        radio_id=maybe(st.just(radio_id)),
        bandwidth_mhz=maybe(st.floats(0.001, 500)),
        a_power_dbm=maybe(st.floats(-40, 70)),
        voice_channels=maybe(st.sampled_from([12, 500, 2700])),
        uses_auxiliary=st.booleans(),
    )
    carriers = st.builds(
        Carrier,
        a_tx_mhz=st.sampled_from([10000, 10715, 10735]),
        b_tx_mhz=st.sampled_from([11245, 11265, 12500]),
        polarisation=maybe(st.sampled_from(Polarisation)),
        auxiliary=st.booleans(),
    )
    systems = st.builds(
        RadioSystem, equipment=equipment, carriers=st.lists(carriers, max_size=3).map(tuple)
    )
    partial = st.builds(
        LinkDesign,
        a=ends,
        b=ends,
        systems=st.lists(systems, max_size=2).map(tuple),
        service=maybe(st.sampled_from(Service)),
    )
    placed = partial.map(lambda design: replace(design, a=hop().a, b=hop().b))
    return partial | placed


@settings(suppress_health_check=list(HealthCheck))
@given(st.data())
def test_any_incomplete_design_is_assessed_and_none_passes_unstudied(data):
    any_design = designs(antenna().pk, radio().pk)
    design, was = data.draw(any_design), data.draw(maybe(any_design))
    assert not having("no-position", drafted(design, was))
    assessment = assessed(design)
    assert assessment.verdict or assessment.errors
    assert json.dumps(FROZEN.dump_python(assessment, mode="json"), allow_nan=False)
    assert "None" not in page(assessment)


def test_a_frozen_assessment_reads_the_same_after_catalogue_and_terrain_change(
    settings, tmp_path, django_assert_num_queries
):
    settings.VISADA_TERRAIN_DIR = tmp_path
    tile = write_tile(tmp_path, "S23W047", 600)
    licensed()
    assessment = assessed(with_end(equipped(hop(carrier())), "a", height_m=2))
    shown, stored = page(assessment), FROZEN.dump_json(assessment)
    tile.unlink()
    Antenna.objects.update(model="Outra")
    Radio.objects.update(threshold_dbm=-60)
    with django_assert_num_queries(0):
        assert page(FROZEN.validate_json(stored)) == shown
    assert FROZEN.validate_json(stored) == assessment
    assert assessment.catalogue.antennas[0].homologation == "00001-01-00001"


def test_a_finding_is_worded_in_the_readers_language():
    finding = Finding.of(Problem.LOW_GAIN, carrier(), side=Side.B, gain_dbi=-1.54, limit_dbi=40)
    assert finding.message.startswith("The antenna's gain is −1.5 dBi")
    with translation.override("pt-br"):
        assert finding.message.startswith("O ganho da antena é de −1,5 dBi")
        assert finding.place == "Ponta B · 10735/11265 MHz HV"


def test_a_reason_answers_only_the_warning_that_it_was_written_for():
    design = equipped(hop(carrier()))
    at_a, at_b = having("excess-power", drafted(design))
    reasons = {at_a.key: "Reserva para chuva forte.", at_b.key: " "}
    assert unanswered(drafted(design).findings, reasons) == [at_b]
    louder = drafted(with_radio(design, a_power_dbm=30))
    assert len(unanswered(louder.findings, reasons)) == 2


def test_errors_come_first_and_reasons_stay_text():
    assessment = drafted(with_radio(equipped(hop(carrier())), a_power_dbm=31))
    assert [finding.level for finding in assessment.findings] == [
        "error",
        "warning",
        "warning",
        "advice",
    ]
    shown = page(assessment, reasons={assessment.warnings[0].key: "a <b> c"})
    assert "a &lt;b&gt; c" in shown


@pytest.mark.parametrize(
    ("percent", "shown", "down"),
    [
        (0.01, "99.99", "52.6"),
        (0.01002, "99.9899", "52.7"),
        (0, "> 99.999", "< 5.3"),
        (100, "< 99", "> 5259.6"),
    ],
)
def test_availability_is_never_shown_better_than_the_method_knows(percent, shown, down):
    assert (availability(Outage(percent)), minutes(Outage(percent))) == (shown, down)


def test_the_manual_lists_every_problem(settings):
    manual = (settings.BASE_DIR / "docs/norm.md").read_text()
    assert [problem for problem in Problem if f"`{problem}`" not in manual] == []


def test_every_problem_has_its_words():
    assert WORDING.keys() == set(Problem)
