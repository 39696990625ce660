import contextlib
import io
import json
import subprocess
import sys
from dataclasses import replace
from datetime import date
from xml.etree import ElementTree

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from channels import register
from channels.design import Carrier, LinkDesign, RadioSystem
from channels.imports.files import read_file
from channels.imports.report import Outcome
from channels.models import RegisterEvent, Terminal
from channels.register import exports
from channels.register.link_table import LINK_TABLE
from channels.register.link_values import split
from stations.models import Link, LinkVersion, Station
from stations.tables.problems import Unreadable
from tests.builders import ANALOG, NORTH, SOUTH, carrier, equipped, hop, licensed
from tests.files import LINK, current, exported, imported, table

pytestmark = pytest.mark.django_db

FULL = LINK | {
    "polarisation": "V",
    "bandwidth_mhz": 28,
    "a_name": "Sul",
    "a_height_m": 30,
    "b_height_m": 60,
    "a_power_dbm": 20,
    "licence_ends_on": "08/12/2041",
}


def test_rows_with_one_reference_are_one_link_whatever_their_equipment():
    second = LINK | {"a_tx_mhz": 10875.5, "b_tx_mhz": 11405, "bandwidth_mhz": 40, "a_power_dbm": 23}
    report = imported(table(FULL, second, FULL))
    assert report[Outcome.ADDED] == 1
    sent = Terminal.objects.filter(side="a").order_by("tx_mhz")
    assert list(sent.values_list("tx_mhz", "bandwidth_mhz", "power_dbm", "height_m")) == [
        (10835, 28, 20, 30),
        (10875.5, 40, 23, 30),
    ]
    assert RegisterEvent.objects.get().document == "file.csv"


def test_rows_of_one_link_must_agree_on_its_sites():
    with pytest.raises(Unreadable, match="Row 3, column b_lat: An earlier row"):
        imported(table(LINK, LINK | {"b_lat": -22.7}))


def test_a_far_end_may_be_unknown_if_the_azimuth_is_given():
    lone = LINK | {"b_lat": "", "b_lon": "", "b_name": "?"}
    with pytest.raises(Unreadable, match="or in a_azimuth_deg"):
        imported(table(lone))
    imported(table(lone | {"a_azimuth_deg": "205,79"}))
    assert list(Terminal.objects.values_list("azimuth_deg", "far_lat")) == [(205.79, None)]
    assert imported(table(lone | {"a_azimuth_deg": 205.79}))[Outcome.UNCHANGED] == 1


def test_oddities_are_imported_and_pointed_out():
    report = imported(table(LINK | {"b_lat": 22.8, "Cor da torre": 1, "radio": "X"}))
    for outcome in (Outcome.ADDED, Outcome.TOO_LONG, Outcome.IGNORED_COLUMN, Outcome.UNKNOWN_MODEL):
        assert report[outcome] == 1
    assert Terminal.objects.filter(power_dbm=None).count() == 2


def test_two_ends_on_one_spot_are_refused():
    with pytest.raises(Unreadable, match="Row 2, column b_lat: Both ends are on one spot"):
        imported(table(LINK | {"b_lat": -22.9}))


def test_a_decimal_comma_that_shifts_a_row_into_an_empty_cell_is_refused():
    rows = (LINK | {"reference": n, "a_gain_dbi": n, "a_power_dbm": ""} for n in ("38", "40.4"))
    content = table(*rows).replace(b",40.4,", b",40,4,")
    with pytest.raises(Unreadable, match="Row 3: It has more cells"):
        imported(content)


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("Freq. de transmissão A (MHz)", "a_tx_mhz"),
        ("pot_dbm_b", "b_power_dbm"),
        ("Perda de linha A (dB)", "a_loss_db"),
        ("Longitude (graus decimais) B", "b_lon"),
        ("A ground height (m)", "a_ground_m"),
    ],
)
def test_headings_may_be_shortened_or_spelt_out(heading, key):
    assert LINK_TABLE.column_headed(heading).key == key


def test_a_pair_added_to_a_link_takes_no_values_from_its_other_pairs():
    imported(table(FULL))
    imported(table(LINK, LINK | {"a_tx_mhz": 10915, "b_tx_mhz": 11445}))
    sent = Terminal.objects.filter(side="a").order_by("tx_mhz")
    assert list(sent.values_list("polarisation", "power_dbm")) == [("V", 20), ("", None)]


def test_importing_twice_changes_nothing():
    content = table(
        FULL, FULL | {"polarisation": "H"}, FULL | {"polarisation": "", "bandwidth_mhz": 40}
    )
    imported(content)
    assert imported(content)[Outcome.UNCHANGED] == 1
    assert LinkVersion.objects.count() == RegisterEvent.objects.count() == 1


@pytest.mark.parametrize("lacking", [{}, dict.fromkeys(FULL, "")])
def test_an_update_keeps_what_the_file_lacks(lacking):
    imported(table(FULL))
    report = imported(table(lacking | LINK | {"a_tx_mhz": 10875, "b_height_m": 45}))
    design, [(equipment, retuned)] = current(), current().carriers()
    assert (design.a.name, design.a.height_m, design.b.height_m) == ("Sul", 30, 45)
    assert (retuned.a_tx_mhz, retuned.polarisation, equipment.a_power_dbm) == (10875, "V", 20)
    assert LinkVersion.objects.current().get().licence_ends_on == date(2041, 12, 8)
    assert report.items[Outcome.UPDATED][0].detail == (
        "b_height_m 60 → 45; + 10875/11365 MHz; − 10835/11365 MHz"
    )


def test_a_cell_that_says_unknown_clears_the_value():
    imported(table(FULL))
    imported(table(LINK | {"a_height_m": "N/I"}))
    assert (current().a.height_m, current().b.height_m) == (None, 60)


def test_what_is_kept_stays_with_its_site_when_the_ends_are_listed_the_other_way():
    imported(table(FULL))
    imported(table(LINK | {"a_lat": -22.8, "b_lat": -22.9, "a_tx_mhz": 11365, "b_tx_mhz": 10835}))
    south = Terminal.objects.get(lat=-22.9)
    assert (south.name, south.height_m, south.power_dbm, south.tx_mhz) == ("Sul", 30, 20, 10835)


def test_a_lone_end_loses_its_declared_azimuth_when_its_far_end_is_given():
    imported(table(LINK | {"a_lat": -22.8, "b_lat": "", "b_lon": "", "a_azimuth_deg": 177}))
    imported(table(LINK))
    assert (current().a.azimuth_deg, current().b.azimuth_deg) == (None, None)


def test_a_link_that_a_project_made_is_reported_and_left_alone():
    imported(table(FULL))
    Link.objects.update(source=Link.Source.PROJECT)
    report = imported(table(FULL | {"a_height_m": 99}))
    assert report.items[Outcome.HELD][0].detail == "a_height_m 30 → 99"
    assert current().a.height_m == 30


def test_a_link_that_was_given_up_is_not_brought_back(authority):
    imported(table(LINK))
    register.remove(link=Link.objects.get(), kind=RegisterEvent.Kind.SURRENDERED, actor=authority)
    assert imported(table(LINK)).items[Outcome.GONE][0].subject == "L1"
    assert not Terminal.objects.exists()


def test_an_older_file_does_not_undo_a_renewal(authority):
    imported(table(FULL))
    renewed = register.Entry(Link.objects.get(), current(), date(2061, 12, 8))
    register.write(entries=[renewed], kind=RegisterEvent.Kind.RENEWED, actor=authority)
    assert imported(table(FULL))[Outcome.UNCHANGED] == 1


def test_a_failure_half_way_leaves_nothing(monkeypatch):
    write = register.write

    def fail_on_second(*, entries, **cause):
        if entries[0].link.reference == "L2":
            raise OSError
        return write(entries=entries, **cause)

    monkeypatch.setattr("channels.imports.applying.BATCH_LINKS", 1)
    monkeypatch.setattr(register, "write", fail_on_second)
    with pytest.raises(OSError):  # noqa: PT011
        imported(table(LINK, LINK | {"reference": "L2"}))
    assert not Link.objects.exists()
    assert not Station.objects.exists()


def test_the_command_writes_nothing_on_a_dry_run_or_an_error(tmp_path, capsys):
    path = tmp_path / "links.csv"
    path.write_bytes(table(LINK))
    call_command("import_register", path, "--dry-run")
    assert "Links added: 1" in capsys.readouterr().out
    path.write_bytes(table(LINK, LINK | {"reference": "L2", "a_tx_mhz": "nan", "holder": ""}))
    with pytest.raises(CommandError, match=r"(?s)Row 3, column a_tx_mhz.*Row 3, column holder"):
        call_command("import_register", path)
    with pytest.raises(CommandError, match="No such file"):
        call_command("import_register", tmp_path / "absent.csv")
    assert not Link.objects.exists()


def test_the_command_starts_without_the_compiler():
    script = (
        "import sys, django; django.setup(); import channels.management.commands.import_register;"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_the_new_zealand_register_loads(reference_dir, capsysbinary):
    call_command("import_register", reference_dir / "data/registers/nz-11ghz-links.csv")
    assert (Link.objects.count(), Terminal.objects.count()) == (1460, 2920)
    capsysbinary.readouterr()
    call_command("export_register")
    assert imported(capsysbinary.readouterr().out)[Outcome.UNCHANGED] == 1460


@pytest.fixture
def elaborate():
    auxiliary = Carrier(a_tx_mhz=10715.0, b_tx_mhz=11215.0, auxiliary=True)
    analog = RadioSystem(
        equipment=replace(ANALOG, uses_auxiliary=True, auxiliary_bandwidth_mhz=2.0),
        carriers=(carrier(10755, "H"), auxiliary),
    )
    a = replace(SOUTH, name='=HYPERLINK("x")<b>', lat=-22.912345678912345, ground_m=1.234)
    design = hop(carrier(), a=a, b=replace(NORTH, name="'-Torre; “Norte”"))
    design = equipped(replace(design, systems=(*design.systems, analog)))
    licensed(design, reference="-007", licence_ends_on=date(2041, 12, 8))
    return design


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_imports_unchanged_and_loses_nothing(elaborate, format):
    content = exported(format)
    assert imported(content)[Outcome.UNCHANGED] == 1
    [statement] = read_file(io.BytesIO(content)).statements()
    link, carriers = split(elaborate)
    link |= {"holder": "Titular Fictícia", "licence_ends_on": date(2041, 12, 8)}
    assert statement.reference == "-007"
    assert statement.link == pytest.approx({k: v for k, v in link.items() if v is not None})
    assert statement.carriers == [{k: v for k, v in each.items() if v} for each in carriers]


def test_a_download_in_portuguese_has_decimal_commas_and_imports_unchanged(elaborate):
    with translation.override("pt-br"):
        content = b"".join(exports.register_response(LinkVersion.objects.all(), "csv"))
    assert b";-47;1,2340;" in content
    assert imported(content)[Outcome.UNCHANGED] == 1


def test_geojson_has_a_line_or_a_point_for_each_link():
    imported(table(FULL, LINK | {"reference": "L2", "b_lat": "", "b_lon": "", "a_azimuth_deg": 0}))
    line, point = json.loads(exported("geojson"))["features"]
    assert line["geometry"] == {"type": "LineString", "coordinates": [[-47, -22.9], [-47, -22.8]]}
    assert line["properties"]["carriers"][0]["a_tx_mhz"] == 10835
    assert point["geometry"] == {"type": "Point", "coordinates": [-47, -22.9]}
    assert point["properties"]["a_azimuth_deg"] == 0


def test_kml_draws_the_path_between_the_antennas_and_keeps_text_as_text(elaborate):
    document = ElementTree.fromstring(exported("kml"))
    path = document.find(".//{*}LineString/{*}coordinates")
    assert path.text == f"-47,{elaborate.a.lat},40 -47,-22.8,40"
    assert elaborate.a.name in [name.text for name in document.findall(".//{*}name")]


@pytest.mark.parametrize("format", exports.FORMATS)
def test_an_unfinished_draft_can_be_exported(format):
    designs = [("1", "Titular", LinkDesign()), ("2", "Titular", LinkDesign(a=SOUTH))]
    response = exports.designs_response(designs, format, "Rota/1")
    assert response["Content-Disposition"] == f'attachment; filename="Rota-1.{format}"'
    assert format == "xlsx" or b"Torre Sul" in b"".join(response)


@given(st.integers(0, 250), st.binary(max_size=6))
def test_a_damaged_table_is_imported_or_refused(start, patch):
    content = table(FULL)
    with contextlib.suppress(Unreadable):
        report = imported(content[:start] + patch + content[start + len(patch) :])
        assert report[Outcome.ADDED] + report[Outcome.UPDATED] + report[Outcome.UNCHANGED] <= 1
