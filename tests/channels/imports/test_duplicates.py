import io

import pytest
from django.core.management import call_command

from channels.imports.report import Outcome
from stations.models import Link
from tests.files import LINK, imported, table

pytestmark = pytest.mark.django_db

KNOWN = LINK | {"a_lat": -22.903456, "a_lon": -47.004567, "polarisation": "V"}
OTHER = KNOWN | {"reference": "X1", "holder": "TITULAR FICTICIA S.A."}
SWAPPED = {"a_lat": -22.8, "a_lon": -47.0, "b_lat": -22.903456, "b_lon": -47.004567}
LONE = {"b_lat": "", "b_lon": ""}


@pytest.mark.parametrize(
    ("changes", "is_repeat"),
    [
        ({}, True),
        (SWAPPED | {"a_tx_mhz": 11365, "b_tx_mhz": 10835}, True),
        (SWAPPED, True),
        ({"a_lat": -22.903, "a_lon": -47.005}, True),
        ({"a_lat": -22.9, "a_lon": -47.0}, True),
        ({"polarisation": ""}, True),
        ({"b_tx_mhz": ""}, True),
        (LONE | {"a_azimuth_deg": 3}, True),
        (LONE | {"a_azimuth_deg": 40}, False),
        ({"polarisation": "H"}, False),
        ({"a_tx_mhz": 10875, "b_tx_mhz": 11405}, False),
        ({"b_lat": -22.7}, False),  # on the same bearing, and twice as far
        ({"a_lat": -22.907456}, False),  # 440 m away
    ],
)
def test_a_link_under_another_reference_is_recognised_either_way_round(changes, is_repeat):
    imported(table(KNOWN))
    report = imported(table(OTHER | changes), dry_run=True)
    assert [item.detail for item in report.duplicates] == ["= L1"] * is_repeat

    imported(table(OTHER | changes))
    report = imported(table(KNOWN | {"reference": "L2"}), dry_run=True)
    assert report.duplicates[0].detail == ("= L1, X1" if is_repeat else "= L1")


@pytest.mark.parametrize(
    ("flags", "links"), [(["--dry-run"], 1), ([], 2), (["--skip-duplicates"], 1)]
)
def test_the_command_names_what_is_repeated(tmp_path, flags, links):
    imported(table(KNOWN))
    (tmp_path / "x.csv").write_bytes(table(OTHER))
    output = io.StringIO()
    call_command("import_register", tmp_path / "x.csv", *flags, stdout=output)
    assert "under another reference: 1\n  X1 · row 2 · = L1" in output.getvalue()
    assert Link.objects.count() == links


def test_a_link_that_is_imported_again_is_no_repeat_of_itself():
    imported(table(KNOWN))
    assert not imported(table(KNOWN | {"a_height_m": 9}))[Outcome.DUPLICATE]
