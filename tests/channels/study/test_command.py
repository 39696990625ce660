import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.builders import ANALOG, carrier, hop, licensed

A = {"lat": -22.9, "lon": -47.0, "height_m": 40, "gain_dbi": 40.4, "power_dbm": 20, "loss_db": 1}
B = A | {"lat": -22.8}
REQUEST = {"system": "analog", "voice_channels": 960, "bandwidth_mhz": 20, "a": A, "b": B}


@pytest.fixture
def study(db, tmp_path):
    def run(request, encoding="utf-8"):
        text = request if isinstance(request, str) else json.dumps(request)
        path, output = tmp_path / "request.json", StringIO()
        path.write_text(text, encoding=encoding)
        call_command("study", path, stdout=output)
        return json.loads(output.getvalue(), parse_constant=pytest.fail)

    return run


def test_a_request_gives_candidates_and_proposals_with_their_words(study):
    licensed(hop(carrier(10_715)), reference="L1")
    result = study(REQUEST)

    first, best = result["candidates"][0], result["proposals"][0]
    assert first.items() >= {"arrangement": "main", "channel": 1, "status": "blocked"}.items()
    assert first.items() >= {"go_mhz": 10_715, "polarisation": "H", "go_from": "a"}.items()
    assert "In conflict with: L1." in first["findings"][0]["message"]
    assert first["cases"][0]["path_model"] == "line-of-sight"
    assert (best["go_from"], best["carriers"][0]["go_mhz"]) == ("a", 10_835)
    assert best["reasons"][0]["message"] == "No interference reaches the level that is counted."
    assert result["rule_set"] == {"slug": "norma-04-79", "name": "Norma 04/79", "revoked": True}


def test_a_list_gives_a_list(study):
    results = study([REQUEST, REQUEST | {"system": "digital"}])
    assert [len(each["candidates"]) for each in results] == [92, 22]
    assert study([]) == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_saved_on_windows_reads_the_same(study, encoding):
    assert study(REQUEST, encoding) == study(REQUEST)


def test_positions_alone_give_a_provisional_result(study):
    ends = {"a": {"lat": -22.9, "lon": -47}, "b": {"lat": -22.8, "lon": -47}}
    result = study({"system": "digital", **ends})
    assert all(candidate["provisional"] for candidate in result["candidates"])
    assert len(result["coverage"]["assumed"]) == 5


@pytest.mark.parametrize(
    ("ends", "go_from"), [({}, "a"), ({"a": A, "b": B}, "a"), ({"a": B, "b": A}, "b")]
)
def test_carriers_are_added_to_a_registered_link(study, ends, go_from):
    licensed(hop(carrier(10_715, "H"), equipment=ANALOG), reference="L1")
    result = study({"system": "analog", "bandwidth_mhz": 20, "link": "L1", **ends})
    best = result["proposals"][0]
    assert {candidate["worst_i_n_db"] for candidate in result["candidates"]} == {None}
    assert (best["go_from"], best["carriers"][0]["channel"]) == (go_from, 2)
    assert best["carriers"][0]["polarisation"] == "V"


def test_auxiliaries_are_refused_to_a_link_that_uses_their_place(study):
    licensed(hop(carrier(10_715, "H"), equipment=ANALOG), reference="L1")
    with pytest.raises(CommandError, match=r"^auxiliary: .*go channel 1"):
        study(REQUEST | {"link": "L1", "auxiliary": True})


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"a": A | {"lat": 91}}, "a.lat"),
        ({"a": A | {"lat": float("nan")}}, "a.lat"),
        ({"b": B | {"power_dbm": float("inf")}}, "b.power_dbm"),
        ({"b": B | {"height_m": 10**400}}, "b.height_m"),
        ({"b": B | {"gain_dbi": "40,4"}}, "b.gain_dbi"),
        ({"b": B | {"gain": 40}}, "b.gain"),
        ({"b": {"lat": -22}}, "b.lon"),
        ({"b": None}, "b"),
        ({"b": A}, "b"),
        ({"b": B | {"lat": 22.8}}, "b"),
        ({"carriers": 0}, "carriers"),
        ({"carriers": True}, "carriers"),
        ({"carriers": 1.5}, "carriers"),
        ({"system": "quantum"}, "system"),
        ({"rule_set": "norma-16-94"}, "system"),
        ({"rule_set": "unknown"}, "rule_set"),
        ({"link": "unknown"}, "link"),
        ({"link": "nul\0"}, "link"),
        ({"link": "\ud800"}, "link"),
        ({"voice_channels": 2701}, "voice_channels"),
        ({"bandwidth_mhz": 0}, "bandwidth_mhz"),
        ({"bandwidth_mhz": 56}, "bandwidth_mhz"),
        ({"duplex_mhz": 490}, "duplex_mhz"),
        ({"system": "digital", "polarisation": "H"}, "polarisation"),
        ({"system": "digital", "auxiliary": True}, "auxiliary"),
        ({"colour": "red"}, "colour"),
    ],
)
def test_a_request_that_cannot_be_studied_names_its_field(study, change, field):
    with pytest.raises(CommandError, match=f"^{field}: "):
        study(REQUEST | change)


def test_every_fault_of_a_list_is_named_with_its_place(study):
    with pytest.raises(CommandError) as refusal:
        study([REQUEST, REQUEST | {"a": A | {"lon": 200}}, 7])
    assert str(refusal.value) == "[1].a.lon: It must be at most 180.\n[2]: Give a JSON object."


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1, column 1"),
        ('{"system": "analog",\n}', "line 2, column 1"),
        ("[" * 100_000, "not JSON"),
        ('{"carriers": 1, "carriers": 2}', "carriers: This field is given twice"),
    ],
    ids=["empty", "stray comma", "deep", "repeated"],
)
def test_what_is_not_a_request_is_refused(study, text, message):
    with pytest.raises(CommandError, match=message):
        study(text)
