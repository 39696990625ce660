"""Studies that a separate implementation worked out exhaustively."""

import json
from io import StringIO

import pytest
from django.core.management import call_command

COMPARED_UNDER_DB = 10


def key(candidate):
    return tuple(candidate[name] for name in ("go_mhz", "return_mhz", "polarisation", "go_from"))


def expected_margin_db(candidate):
    if "margin_db" in candidate:
        return candidate["margin_db"]
    return None if candidate["worst_i_n_db"] is None else -6 - candidate["worst_i_n_db"]


@pytest.mark.parametrize(
    ("case", "register", "with_tiles"),
    [
        ("new-zealand", "data/registers/nz-11ghz-links.csv", False),
        ("smooth-earth", "cases/smooth-earth/register.csv", False),
        ("terrain", "cases/terrain/register.csv", True),
        ("partial-terrain", "cases/partial-terrain/register.csv", True),
        ("wide-channels", "cases/wide-channels/register.csv", True),
        ("coast", "cases/coast/register.csv", False),
        ("earth-stations", "cases/earth-stations/register.csv", False),
    ],
)
def test_a_study_matches_the_reference(db, reference_dir, settings, case, register, with_tiles):
    if with_tiles:
        settings.VISADA_TERRAIN_DIR = reference_dir / "data/terrain"
    call_command("import_register", reference_dir / register, stdout=StringIO())
    folder, output = reference_dir / "cases" / case, StringIO()
    if case == "earth-stations":
        call_command("import_earth_stations", folder / "earth-stations.csv", stdout=StringIO())

    call_command("study", folder / "requests.json", stdout=output)

    results, deviations_db = json.loads(output.getvalue()), []
    expectations = json.loads((folder / "expected.json").read_text())
    for result, expected in zip(results, expectations, strict=True):
        assert sorted(map(key, result["candidates"])) == sorted(map(key, expected["candidates"]))
        found = {key(candidate): candidate for candidate in result["candidates"]}
        for candidate in expected["candidates"]:
            ours, expected_db = found[key(candidate)], expected_margin_db(candidate)
            if expected_db is not None and expected_db < COMPARED_UNDER_DB:
                deviations_db.append(abs(ours["margin_db"] - expected_db))
            if expected_db is None or abs(expected_db) > 0.5:
                assert ours["status"] == candidate["status"]
    print(f"{case}: at most {max(deviations_db):.2f} dB off, in {len(deviations_db)} candidates")  # noqa: T201
    assert max(deviations_db) <= 0.5
