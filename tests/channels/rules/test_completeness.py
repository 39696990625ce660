from dataclasses import replace

import pytest

from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from channels.rules.completeness import omissions
from channels.rules.declaration import Declaration, declaration_findings
from stations.choices import System
from tests.builders import antenna, carrier, equipped, hop
from tests.channels.rules.asking import drafted, with_carriers, with_end, with_radio

LICENSED_CARRIER = Carrier(a_tx_mhz=10835, b_tx_mhz=11365)
IMPORTED = LinkDesign(
    a=End(lat=-22.9, lon=-47),
    b=End(lat=-22.8, lon=-47),
    systems=(RadioSystem(equipment=Equipment(), carriers=(LICENSED_CARRIER,)),),
)
DECLARATION = Declaration(name="Eng. Fictícia", crea="0000", art="0001", responsible=True)


def missing(design, licensed=None):
    return [finding.code for finding in omissions(design, licensed)]


@pytest.mark.parametrize(
    ("code", "blank"),
    [
        ("no-position", lambda design: with_end(design, "a", lon=None)),
        ("no-name", lambda design: with_end(design, "b", name=" ")),
        ("no-height", lambda design: with_end(design, "b", height_m=None)),
        ("no-antenna", lambda design: with_end(design, "a", antenna_id=None)),
        ("no-gain", lambda design: with_end(design, "a", gain_dbi=None)),
        ("no-radio", lambda design: with_radio(design, radio_id=None)),
        ("no-system", lambda design: with_radio(design, system=None)),
        ("no-bandwidth", lambda design: with_radio(design, bandwidth_mhz=None)),
        ("no-power", lambda design: with_radio(design, b_power_dbm=None)),
        ("no-capacity", lambda design: with_radio(design, capacity_mbps=None)),
        ("no-load", lambda design: with_radio(design, system=System.ANALOG)),
        ("no-carrier", with_carriers),
        ("no-polarisation", lambda design: with_carriers(design, LICENSED_CARRIER)),
        ("no-service", lambda design: replace(design, service=None)),
    ],
)
def test_a_submission_is_told_what_is_missing(code, blank):
    complete = equipped(hop(carrier()))
    assert missing(complete) == []
    assert missing(blank(complete)) == [code]
    assert missing(blank(complete), licensed=complete) == [code]


def test_an_imported_link_can_change_without_stating_what_was_never_known():
    dish = antenna()
    changes = [
        with_end(IMPORTED, "a", lat=-22.95),
        with_end(IMPORTED, "b", height_m=30, antenna_id=dish.pk, gain_dbi=dish.gain_dbi),
        with_radio(IMPORTED, a_power_dbm=18),
        with_carriers(with_radio(IMPORTED, system=System.DIGITAL), LICENSED_CARRIER, carrier()),
    ]
    for design in changes:
        assert missing(design, IMPORTED) == []
        assert drafted(design, IMPORTED).errors == []


def test_a_carrier_is_added_only_to_a_known_kind_of_system():
    assert missing(with_carriers(IMPORTED, LICENSED_CARRIER, carrier()), IMPORTED) == ["no-system"]


def test_a_far_end_that_was_never_known_may_stay_so_while_there_is_an_azimuth():
    was = replace(with_end(IMPORTED, "a", azimuth_deg=0), b=End())
    assert missing(with_end(was, "a", height_m=30), was) == []
    assert missing(with_end(was, "a", azimuth_deg=None), was) == ["no-position"]
    assert missing(replace(was, b=IMPORTED.b), was) == []


@pytest.mark.parametrize(
    ("code", "blank"),
    [
        ("no-designer", {"name": " "}),
        ("no-crea", {"crea": ""}),
        ("no-art", {"art": ""}),
        ("no-responsibility", {"responsible": False}),
    ],
)
def test_the_designer_declares_responsibility(code, blank):
    assert declaration_findings(DECLARATION) == ()
    (finding,) = declaration_findings(replace(DECLARATION, **blank))
    assert (finding.code, finding.clause, finding.level) == (code, "2.3.2", "error")
