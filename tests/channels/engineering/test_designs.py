import json
from dataclasses import replace
from io import StringIO
from itertools import combinations, product

import numpy as np
import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from hypothesis import HealthCheck, event, given, settings
from hypothesis import strategies as st

from channels.catalogue import Catalogue, RadioFacts
from channels.catalogue.reference import reference_dishes, reference_radio
from channels.choices import ObstacleKind
from channels.design import Equipment, Obstacle
from channels.engineering.budget import link_budget, with_least_power
from channels.engineering.designs import Need, Tower, design_link
from channels.engineering.designs.requests import DesignRequest, answer
from channels.models import ChannelPair, RuleSet
from channels.plans import plan
from channels.study import Context, Snapshot, judge
from channels.study.requests import StudyRequest
from channels.study.requests import answer as study
from stations.choices import System
from stations.modes import Mode
from tests.builders import DIGITAL, NORTH, SOUTH, antenna, carrier, hop, licensed, radio
from tests.channels.rules.asking import DAY
from tests.channels.study.scenes import fill, moved, powered
from tests.radio.tiles import write_tile

pytestmark = pytest.mark.django_db

A, B = replace(SOUTH, gain_dbi=None), replace(NORTH, gain_dbi=None)
# The reference radio's thresholds at 28 MHz.
THRESHOLDS_DBM = {
    "QPSK": -81, "16QAM": -74, "32QAM": -71, "64QAM": -68, "128QAM": -67,
    "256QAM": -63, "512QAM": -58.5, "1024QAM": -55, "2048QAM": -51.5,
}  # fmt: skip


def designs(capacity_mbps, rule_set="digital-530", a=None, b=None, **values):
    need = Need(a=a or Tower(end=A), b=b or Tower(end=B), capacity_mbps=capacity_mbps, **values)
    return design_link(need, day=DAY, rule_sets=RuleSet.objects.filter(slug=rule_set))


def test_the_reference_needs_get_the_expected_spectrum(reference_dir, settings):
    settings.VISADA_TERRAIN_DIR = reference_dir / "data/terrain"
    folder, output = reference_dir / "cases/designs", StringIO()
    call_command("import_register", folder / "register.csv", stdout=StringIO(), stderr=StringIO())

    call_command("design", folder / "requests.json", stdout=output)

    needs = json.loads((folder / "requests.json").read_text())
    expectations = json.loads((folder / "expected.json").read_text())
    for need, found, expected in zip(
        needs, json.loads(output.getvalue()), expectations, strict=True
    ):
        spectrum_mhz = found["designs"][0]["spectrum_mhz"] if found["designs"] else None
        assert spectrum_mhz == expected["least_spectrum_mhz"]
        assert found["clearance"] == ("obstructed" if expected.get("obstructed") else "clear")
        for design in found["designs"]:
            assert design["capacity_mbps"] >= need["capacity_mbps"]
            assert design["availability_percent"] >= need["availability_percent"]
            check_least_power(need, design, expected["needed_db"])
            check_free_in_a_study(need, design)


def check_least_power(need, design, needed_db):
    threshold_dbm = THRESHOLDS_DBM[design["mode"]] + 10 * np.log10(design["bandwidth_mhz"] / 28)
    gains_db = sum(design[side]["gain_dbi"] - need[side]["loss_db"] for side in "ab")
    for side in "ab":
        sent = "go_mhz" if side == design["go_from"] else "return_mhz"
        worst_db = max(
            np.interp(each[sent], [10_700, 11_700], needed_db[each["polarisation"][0]])
            for each in design["carriers"]
        )
        spare_db = design[side]["power_dbm"] + gains_db - threshold_dbm - worst_db
        assert spare_db >= -0.1
        assert spare_db <= 0.2 or design[side]["power_dbm"] == 0


def check_free_in_a_study(need, design):
    request = {
        "rule_set": "digital-530",
        "system": "digital",
        "bandwidth_mhz": design["bandwidth_mhz"],
    }
    for side in "ab":
        request[side] = {name: need[side][name] for name in ("lat", "lon", "loss_db")}
        for name in ("height_m", "gain_dbi", "power_dbm", "antenna_class"):
            request[side][name] = design[side][name]
    if design["carriers"][0]["polarisation"] == "HV":
        request["polarisation"] = "HV"
    candidates = study(StudyRequest(**request)).candidates
    free = {(c.go_mhz, c.polarisation, c.go_from) for c in candidates if c.status == "free"}
    for each in design["carriers"]:
        assert (each["go_mhz"], each["polarisation"], design["go_from"]) in free


def test_each_goal_gets_its_design_where_they_differ():
    """550 Mbit/s is 1024QAM on both polarisations of 40 MHz, or on one of 80 MHz."""
    least_spectrum, fewest_radios, smallest_dishes = designs(550).solutions

    assert (least_spectrum.spectrum_mhz, least_spectrum.radio_count) == (40, 2)
    assert (fewest_radios.spectrum_mhz, fewest_radios.radio_count) == (80, 1)
    assert smallest_dishes.diameters_m == (0.6, 0.6) != least_spectrum.diameters_m
    assert least_spectrum.design.total_capacity_mbps >= 550


def test_one_design_that_is_best_at_everything_is_given_once():
    (only,) = designs(20).solutions

    assert only.goals == ("least-spectrum", "fewest-radios", "smallest-dishes")
    assert (only.mode.modulation, only.mode.bandwidth_mhz) == ("QPSK", 28)


def test_high_low_comes_before_the_dishes():
    licensed(hop(carrier(11_135, "H", "b"), b=moved(SOUTH, 180, 10), equipment=powered(-30)))

    (only,) = designs(20).solutions

    assert only.design.systems[0].carriers[0].go_from == "b"


def test_with_no_rule_set_named_the_first_that_has_a_design_answers():
    def rule_set_for(capacity_mbps):
        near = Tower(end=moved(A, 0, 2))
        return design_link(
            Need(a=Tower(end=A), b=near, capacity_mbps=capacity_mbps), day=DAY
        ).rule_set.slug

    # Four HV carriers of 40 MHz carry at most 8 × 307 Mbit/s.
    assert (rule_set_for(2400), rule_set_for(2500)) == ("norma-04-79", "digital-530")
    RuleSet.objects.filter(slug="digital-530").update(state="closed")
    assert rule_set_for(2500) == "norma-04-79"


def test_beyond_the_radio_it_gives_the_most_that_can_be_had():
    found = designs(6000, b=Tower(end=moved(A, 0, 2)))

    assert (found.solutions, found.stop) == ((), "capacity")
    assert found.most.design.total_capacity_mbps == pytest.approx(8 * 215 * 80 / 28, abs=0.05)


def test_a_long_hop_is_stopped_by_the_fade():
    found = designs(4000, b=Tower(end=moved(A, 0, 30)))

    assert found.stop == "fade"
    assert 0 < found.most.design.total_capacity_mbps < 4000


def test_a_full_band_is_stopped_by_the_neighbours():
    every_channel = [carrier(10675 + 40 * n, "HV", end) for n in range(1, 13) for end in "ab"]
    licensed(hop(*every_channel))

    found = designs(20)

    assert (found.stop, found.most) == ("neighbours", None)


@pytest.fixture
def ridge(settings, tmp_path):
    """Flat at 600 m, with a ridge 30 m high across the middle of the hop."""
    for name in ("S23W047", "S23W048"):
        write_tile(tmp_path, name, lambda lat, lon: 600 + 30 * (abs(lat + 22.85) < 0.002) + 0 * lon)
    settings.VISADA_TERRAIN_DIR = tmp_path


def test_a_height_left_out_is_the_least_that_clears_up_to_the_tower(ridge):
    """At mid-path the zone's radius is 8.8 m and the bulge 1.8 m: 41 m at both ends clears."""
    open_a, open_b = replace(A, height_m=None), replace(B, height_m=None)

    level = designs(20, a=Tower(end=open_a), b=Tower(end=open_b)).hop
    uneven = designs(20, a=Tower(end=open_a, max_height_m=20), b=Tower(end=open_b)).hop
    low = designs(20, a=Tower(end=open_a, max_height_m=20), b=Tower(end=open_b, max_height_m=50))

    assert (level.a.height_m, level.b.height_m) == (41, 41)
    assert (uneven.a.height_m, uneven.b.height_m) == (20, pytest.approx(62.5, abs=0.5))
    assert (low.stop, low.solutions) == ("path", ())


def test_a_building_on_the_ridge_raises_the_antennas_by_its_height(ridge):
    towers = {"a": Tower(end=replace(A, height_m=None)), "b": Tower(end=replace(B, height_m=None))}
    building = Obstacle(kind=ObstacleKind.BUILDING, distance_km=5.54, height_m=25)

    found = designs(20, obstacles=(building,), **towers).hop

    assert (found.a.height_m, found.b.height_m) == (66, 66)


def test_a_catalogue_radio_takes_catalogue_dishes():
    model = radio(model="Moderno")
    model.modes = [
        Mode(
            bandwidth_mhz=40,
            modulation="Baixo",
            capacity_mbps=100,
            threshold_dbm=-80,
            max_power_dbm=30,
        ),
        Mode(
            bandwidth_mhz=40,
            modulation="Alto",
            capacity_mbps=300,
            threshold_dbm=-60,
            max_power_dbm=25,
        ),
    ]
    model.save()
    antenna(model="Boa", antenna_class=3)
    antenna(model="Comum")
    antenna(model="Sem homologação", diameter_m=0.6, homologation="")
    ends = {"a": {"lat": A.lat, "lon": A.lon}, "b": {"lat": B.lat, "lon": B.lon}}

    found = answer(
        DesignRequest(rule_set="digital-530", capacity_mbps=500, radio="Moderno", **ends)
    )

    design = found.designs[0]
    assert (design.mode, design.capacity_mbps, design.a.antenna) == ("Alto", 600, "Fictícia Boa")
    assert found.clearance == "not-checked"
    assert RadioFacts.of(model).max_power_dbm == 30


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"capacity_mbps": 0}, "capacity_mbps"),
        ({"availability_percent": 100}, "availability_percent"),
        ({"radio": "Nenhum"}, "radio"),
        ({"rule_set": "none"}, "rule_set"),
        ({"b": {"lat": A.lat, "lon": A.lon}}, "b"),
        ({"obstacles": [{"distance_km": 12, "height_m": 20}]}, "obstacles"),
    ],
)
def test_a_bad_need_names_its_field(tmp_path, changes, field):
    need = {
        "capacity_mbps": 100,
        "a": {"lat": A.lat, "lon": A.lon},
        "b": {"lat": B.lat, "lon": B.lon},
    }
    (tmp_path / "need.json").write_text(json.dumps(need | changes))
    with pytest.raises(CommandError, match=f"^{field}: "):
        call_command("design", tmp_path / "need.json")


def least_spectrum_by_trying_everything(rule_set, capacity_mbps):
    """Every set of the plan, with its own budget and its own study."""
    model, dishes = reference_radio(), reference_dishes()[:2]
    catalogue, context, snapshot = (
        Catalogue(tuple(dishes), (model,)),
        Context(rule_set=rule_set),
        Snapshot(),
    )
    for count in (1, 2):
        ways = [("HV",) * count, *product("HV", repeat=count)]
        for pairs, polarisations, go_from, a, b in product(
            combinations(rule_set.plan, count), ways, "ab", dishes, dishes[:1]
        ):
            radios = count * len(polarisations[0])
            modes = [
                each for each in model.modes_at(28) if each.capacity_mbps * radios >= capacity_mbps
            ]
            if not modes:
                continue
            equipment = Equipment(
                system=System.DIGITAL,
                radio_id=model.id,
                bandwidth_mhz=28,
                capacity_mbps=modes[0].capacity_mbps,
            )
            carriers = [
                carrier(p.go_mhz, each, go_from)
                for p, each in zip(pairs, polarisations, strict=True)
            ]
            design = hop(
                *carriers,
                a=A.with_antenna(a.id, a.gain_dbi),
                b=B.with_antenna(b.id, b.gain_dbi),
                equipment=equipment,
            )
            if any(plan.clash(rule_set, *two) for two in combinations(design.carriers(), 2)):
                continue
            budget = link_budget(
                design, target_percent=99.99, catalogue=catalogue, terrain=snapshot.terrain
            )
            if all(each.can_meet_target for each in budget.transmitters):
                design = with_least_power(design, budget)
                if judge(design, context, totals=False, snapshot=snapshot).free:
                    return 28 * count
    return None


@settings(max_examples=12, suppress_health_check=list(HealthCheck))
@given(seed=st.integers(0, 10**6), capacity_mbps=st.sampled_from([60, 150, 250, 330]))
def test_the_search_finds_whatever_an_exhaustive_one_does(seed, capacity_mbps):
    rng = np.random.default_rng(seed)
    with transaction.atomic():
        rule_set = RuleSet(slug="two-pairs", name="Two pairs")
        pairs = [
            ChannelPair(number=n, go_mhz=10_700 + 28 * n, return_mhz=11_230 + 28 * n, width_mhz=28)
            for n in (1, 2)
        ]
        rule_set.save_with(pairs, [])
        neighbours = []
        for _ in range(4):
            a = moved(SOUTH, rng.uniform(0, 360), rng.uniform(0.3, 4))
            b = moved(NORTH, rng.uniform(0, 360), rng.uniform(0.3, 4))
            chosen = carrier(
                int(rng.choice([10_728, 10_756])),
                str(rng.choice(["H", "V"])),
                rng.choice(["a", "b"]),
            )
            equipment = powered(rng.uniform(-15, 20), replace(DIGITAL, bandwidth_mhz=28))
            neighbours.append(hop(chosen, a=a, b=b, equipment=equipment))
        fill(neighbours)

        towers = {"a": Tower(end=A, max_diameter_m=0.9), "b": Tower(end=B, max_diameter_m=0.6)}
        found = designs(capacity_mbps, "two-pairs", **towers).solutions

        expected_mhz = least_spectrum_by_trying_everything(rule_set, capacity_mbps)
        transaction.set_rollback(True)
    event(f"least spectrum: {expected_mhz}")
    assert (found[0].spectrum_mhz if found else None) == expected_mhz
