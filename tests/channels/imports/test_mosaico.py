import contextlib
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from accounts import verification
from accounts.models import FistelNumber
from channels import register
from channels.imports.report import Outcome
from channels.models import Claim, RegisterEvent, RuleSet, Terminal
from channels.study import Context, judge
from stations.models import Link, LinkVersion, Station
from stations.tables.problems import Unreadable
from tests.builders import carrier, hop
from tests.files import as_csv, as_xlsx, as_zip, current, exported, grid, imported

pytestmark = pytest.mark.django_db

FISTEL = "02000000004"
SOUTH = {
    "Status.state": "LIC-LIC-01",
    "NomeEntidade": "OPERADORA FICTÍCIA",
    "NumFistel": FISTEL,
    "NumAto": "1.05802021e+08",
    "NumEstacao": "1",
    "EnderecoEstacao": "Morro São João",
    "SiglaUf": "SP",
    "DesignacaoEmissao": "40M0D7W",
    "FreqTxMHz": "10835",
    "FreqRxMHz": "11365",
    "Azimute": "0",
    "GanhoAntena": "36.7",
    "Polarizacao": "V",
    "AlturaAntena": "30",
    "PotenciaTransmissorWatts": "0.1000",
    "Latitude": "-22.9",
    "Longitude": "-47",
    "DataValidade": "2041-12-08",
}
NORTH = SOUTH | {
    "NumEstacao": "2",
    "FreqTxMHz": "11365",
    "FreqRxMHz": "10835",
    "Azimute": "180",
    "Latitude": "-22.8",
    "AlturaAntena": "60",
}
FROM_SOUTH, FROM_NORTH = "ANATEL-SP-1-000", "ANATEL-SP-2-180"


def export(*rows):
    return as_csv(grid(*rows), delimiter="|", quoting=1)


def on_channel(row, step_mhz):
    return row | {key: str(int(row[key]) + step_mhz) for key in ("FreqTxMHz", "FreqRxMHz")}


def references():
    return sorted(Claim.objects.values_list("reference", flat=True))


@pytest.mark.parametrize(
    "saved",
    [
        export,
        lambda *rows: as_zip({"csv_licenciamento.csv": as_csv(grid(*rows), "latin-1")}),
        lambda *rows: as_xlsx(grid(*rows)),
        lambda *rows: export(*rows).replace(b"FreqTxMHz", b"Freq Tx MHz"),
    ],
)
def test_facing_rows_become_a_link(saved):
    assert imported(saved(NORTH, SOUTH))[Outcome.PAIRED] == 1
    version = LinkVersion.objects.get()
    assert (version.link.reference, version.link.fistel) == (FROM_SOUTH, FISTEL)
    assert (version.link.holder, version.licence_ends_on) == (
        "OPERADORA FICTÍCIA",
        date(2041, 12, 8),
    )
    terminals = Terminal.objects.order_by("side")
    assert list(terminals.values_list("name", "height_m", "tx_mhz", "power_dbm", "far_lat")) == [
        ("Morro São João", 30, 10835, 20, -22.8),
        ("Morro São João", 60, 11365, 20, -22.9),
    ]


@pytest.mark.parametrize(
    ("cells", "column", "value"),
    [
        ({"PotenciaTransmissorWatts": "10.000"}, "power_dbm", 40),
        ({"PotenciaTransmissorWatts": "1,000"}, "power_dbm", 30),
        ({"PotenciaTransmissorWatts": "0"}, "power_dbm", None),
        ({"Azimute": "205,79"}, "azimuth_deg", 205.79),
        ({"FreqTxMHz": "10.835", "FreqRxMHz": "11.365", "NumEstacao": "1.0"}, "tx_mhz", 10835),
        ({"FreqTxMHz": "10835,5"}, "tx_mhz", 10835.5),
        ({"DesignacaoEmissao": "100MG7W"}, "bandwidth_mhz", 100),
        ({"DesignacaoEmissao": "13M7G7W"}, "bandwidth_mhz", 13.7),
        ({"DesignacaoEmissao": "500KF3EJN"}, "bandwidth_mhz", 0.5),
        ({"DesignacaoEmissao": "7M00D7W, 28M0D7W;14M0"}, "bandwidth_mhz", 28),
        ({"DesignacaoEmissao": "7M00D7W28M0D7W"}, "bandwidth_mhz", 28),
        ({"Polarizacao": "x"}, "polarisation", "HV"),
        ({"Polarizacao": "N/I"}, "polarisation", ""),
        ({"AlturaAntena": "0"}, "height_m", None),
        ({"GanhoAntena": "NA"}, "gain_dbi", None),
        ({"Latitude": "22S232520"}, "lat", -(22 + 23 / 60 + 25.2 / 3600)),
    ],
)
def test_the_quirks_of_real_exports(cells, column, value):
    imported(export(SOUTH | cells))
    assert getattr(Terminal.objects.get(), column) == pytest.approx(value)


def test_each_row_left_out_is_counted_with_its_reason():
    report = imported(
        export(
            SOUTH,
            SOUTH | {"DesignacaoEmissao": "56M0D7W"},
            SOUTH | {"FreqTxMHz": "10.835", "FreqRxMHz": "", "DesignacaoEmissao": "3K00J3E"},
            NORTH | {"Status.state": "LIC-CAN-01"},
            NORTH | {"Latitude": ""},
        )
    )
    left_out = (Outcome.REPEATED, Outcome.OUT_OF_BAND, Outcome.UNLICENSED, Outcome.UNUSABLE)
    assert [report[outcome] for outcome in left_out] == [1, 1, 1, 1]
    assert str(report.items[Outcome.UNUSABLE][0]) == "row 6 · Latitude “”"
    assert report.items[Outcome.NO_PARTNER][0].row == 2
    assert Terminal.objects.get().bandwidth_mhz == 56


def test_a_row_with_no_azimuth_is_studied_as_if_aimed_at_the_new_link():
    def verdict():
        return judge(hop(carrier(10_835, go_from="b")), Context(rule_set=RuleSet.objects.default()))

    behind = SOUTH | {"Latitude": "-22", "Azimute": "90"}
    imported(export(behind))
    assert verdict().free

    assert imported(export(behind | {"Azimute": ""}))[Outcome.NO_AZIMUTH] == 1
    theirs = verdict().cases[0].other
    assert not verdict().free
    assert (theirs.off_axis_deg, theirs.gain_dbi) == (0, 36.7)
    assert "azimuth_deg" in theirs.assumed
    assert imported(exported())[Outcome.UNCHANGED] == 1
    assert imported(export(behind | {"Azimute": "N/I"}))[Outcome.UNCHANGED] == 1


def test_a_licence_with_no_azimuth_excuses_no_interference_of_its_change():
    imported(export(SOUTH | {"Azimute": ""}, NORTH))
    context = Context(
        rule_set=RuleSet.objects.default(), leave_out=frozenset({("licensed", FROM_SOUTH)})
    )
    change = hop(carrier(10_835), b=replace(current(FROM_NORTH).a, lat=-22.85))
    assert not judge(change, context, baseline=current(FROM_SOUTH)).free


@pytest.mark.parametrize(
    ("cells", "mhz"),
    [({"FreqRxMHz": ""}, 10835), ({"FreqRxMHz": "0"}, 10835), ({"FreqTxMHz": "NA"}, 11365)],
)
def test_a_row_with_one_frequency_is_kept_on_it(cells, mhz):
    assert imported(export(SOUTH | cells))[Outcome.ONE_FREQUENCY] == 1
    assert list(Terminal.objects.values_list("tx_mhz", "rx_mhz")) == [(mhz, mhz)]


@pytest.mark.parametrize(
    ("north", "paired"),
    [
        ({"Azimute": "184.9"}, 1),
        ({"Azimute": "185.1"}, 0),
        ({"Longitude": "-46.9"}, 0),  # opposite azimuths, on parallel paths
        ({"NumFistel": "02000000005", "NomeEntidade": "OUTRA"}, 0),
        ({"FreqRxMHz": "10875"}, 0),
        ({"NumEstacao": "1", "SiglaUf": "MG", "NumFistel": "02000000005"}, 1),
    ],
)
def test_only_one_holders_rows_aimed_at_each_other_are_paired(north, paired):
    assert imported(export(SOUTH, NORTH | north))[Outcome.PAIRED] == paired
    assert Terminal.objects.count() == 2


def test_of_two_partners_in_line_the_nearer_is_taken():
    report = imported(export(SOUTH, NORTH | {"NumEstacao": "3", "Latitude": "-22.7"}, NORTH))
    assert (report[Outcome.PAIRED], report[Outcome.NO_PARTNER]) == (1, 1)
    assert current(FROM_SOUTH).b.lat == -22.8


def test_the_antennas_particulars_and_the_municipality_are_kept():
    particulars = {
        "FrenteCostaAntena": "65",
        "CodEquipamentoAntena": "000010100001",
        "CodEquipamentoTransmissor": "10100002",  # a spreadsheet has dropped its zeros
        "CodMunicipio": "3509502",
        "Municipio.NomeMunicipio": "Campinas",
    }
    imported(export(SOUTH | particulars, NORTH | {"FrenteCostaAntena": "19"}))
    a, b = current(FROM_SOUTH).a, current(FROM_SOUTH).b
    assert (a.front_to_back_db, b.front_to_back_db) == (65, None)
    assert (a.antenna_homologation, a.radio_homologation) == ("000010100001", "000010100002")
    assert (a.municipality, a.municipality_code) == ("Campinas", "3509502")


def test_several_carriers_and_both_polarisations_make_one_link():
    rows = [SOUTH, NORTH, on_channel(SOUTH, 40), on_channel(NORTH, 40)]
    rows += [SOUTH | {"Polarizacao": "H"}, NORTH | {"Polarizacao": "H"}]
    imported(export(*rows))
    assert (references(), Terminal.objects.count()) == ([FROM_SOUTH], 6)
    assert imported(export(*reversed(rows)))[Outcome.UNCHANGED] == 1


def test_a_later_export_updates_and_lists_what_has_vanished():
    elsewhere = SOUTH | {"NumEstacao": "7", "Longitude": "-48"}
    imported(export(SOUTH, NORTH, elsewhere, elsewhere | {"SiglaUf": "MG", "Latitude": "-20"}))
    report = imported(export(on_channel(SOUTH, 40), on_channel(NORTH, 40)))
    assert (report[Outcome.ADDED], report[Outcome.UPDATED], report[Outcome.NOT_COVERED]) == (
        0,
        1,
        1,
    )
    assert [item.subject for item in report.items[Outcome.VANISHED]] == ["ANATEL-SP-7-000"]
    assert [c.a_tx_mhz for _equipment, c in current(FROM_SOUTH).carriers()] == [10875]
    assert len(references()) == 3


def test_a_lone_terminal_keeps_its_reference_when_it_gains_a_partner():
    imported(export(NORTH))
    imported(export(SOUTH, NORTH))
    assert references() == [FROM_NORTH]
    assert (current(FROM_NORTH).a.lat, current(FROM_NORTH).b.lat) == (-22.8, -22.9)
    assert imported(export(SOUTH, NORTH))[Outcome.UNCHANGED] == 1


def test_two_lone_terminals_that_come_to_face_each_other_are_counted_once():
    imported(export(SOUTH, NORTH | {"Azimute": "18"}))
    assert imported(export(SOUTH, NORTH))[Outcome.MERGED] == 1
    assert (references(), Terminal.objects.count()) == ([FROM_SOUTH], 2)
    assert not imported(export(SOUTH, NORTH)).changes_register


def test_a_terminal_missing_from_a_hub_is_listed_and_not_merged_into_its_neighbour():
    imported(export(SOUTH, NORTH, SOUTH | {"Azimute": "90"}))
    report = imported(export(SOUTH, NORTH))
    assert (report[Outcome.VANISHED], report[Outcome.MERGED], Terminal.objects.count()) == (1, 0, 3)


def test_a_pair_that_becomes_doubtful_splits_without_doubling():
    imported(export(SOUTH, NORTH))
    imported(export(SOUTH, NORTH | {"Azimute": "188"}))
    assert Terminal.objects.filter(far_lat=None).count() == Terminal.objects.count() == 2


@pytest.mark.parametrize("row", [SOUTH, NORTH])
def test_an_export_with_only_one_end_leaves_the_other_protected(row):
    imported(export(SOUTH, NORTH))
    report = imported(export(row))
    assert (report[Outcome.UNCHANGED], report[Outcome.END_VANISHED]) == (1, 1)
    assert Terminal.objects.count() == 2


def test_a_link_changed_or_given_up_here_does_not_return_under_a_new_reference(authority):
    imported(export(SOUTH, NORTH))
    link, design = Link.objects.get(), current(FROM_SOUTH)
    link.source = Link.Source.PROJECT
    moved = register.Entry(
        link, replace(design, a=replace(design.a, lon=-47.5), systems=hop(carrier()).systems)
    )
    register.write(entries=[moved], kind=RegisterEvent.Kind.APPROVED, actor=authority)
    assert imported(export(SOUTH, NORTH))[Outcome.HELD] == 1
    register.remove(link=link, kind=RegisterEvent.Kind.REVOKED, actor=authority)
    assert imported(export(SOUTH, NORTH))[Outcome.GONE] == 1
    assert references() == []


def test_a_download_that_was_cut_short_is_refused():
    with pytest.raises(Unreadable, match="ends in the middle"):
        imported(as_csv(grid(SOUTH, NORTH))[:-40])


@given(st.integers(0, 600), st.binary(max_size=6))
def test_a_damaged_export_is_imported_or_refused(start, patch):
    content = export(SOUTH, NORTH)
    with contextlib.suppress(Unreadable):
        report = imported(content[:start] + patch + content[start + len(patch) :], dry_run=True)
        assert report[Outcome.ADDED] <= 2


@pytest.mark.parametrize("verified_first", [True, False])
def test_a_verified_operator_gets_the_links_of_its_numbers(
    operator, reviewer, authority, verified_first
):
    def verify():
        FistelNumber.objects.create(operator=operator, number=FISTEL)
        seen = verification.claims_of(operator)
        verification.verify_operator(
            operator=operator, numbers=[FISTEL], claims_seen=seen, by=reviewer
        )

    def load():
        same_tower = SOUTH | {"NumFistel": "02000000005", "Azimute": "90", "FreqTxMHz": "10875"}
        imported(export(SOUTH, NORTH, same_tower))

    for step in (verify, load) if verified_first else (load, verify):
        step()
    assert operator.links.get().reference == operator.claims.get().reference == FROM_SOUTH
    assert operator.stations.count() == 2
    assert Station.objects.get(operator=None).ends.get().version.link.fistel == "02000000005"

    verification.withdraw_verification(operator=operator, reason="Engano.", by=authority)
    assert [*operator.links.all(), *operator.claims.all(), *operator.stations.all()] == []


def test_the_invented_export_holds_the_same_terminals_as_its_link_table(reference_dir):
    def terminals(links):
        columns = "lat lon far_lat far_lon height_m gain_dbi power_dbm tx_mhz rx_mhz bandwidth_mhz"
        found = Terminal.objects.filter(claim__link__source=links)
        return sorted(found.values_list(*columns.split(), "polarisation"))

    content = (reference_dir / "cases/terrain/mosaico.csv").read_bytes()
    report = imported(content)
    assert (report[Outcome.ADDED], report[Outcome.PAIRED]) == (150, 150)
    assert imported(content)[Outcome.UNCHANGED] == 150
    assert imported(exported())[Outcome.UNCHANGED] == 150
    imported((reference_dir / "cases/terrain/register.csv").read_bytes())
    assert terminals(Link.Source.MOSAICO) == terminals(Link.Source.TABLE)


@pytest.mark.parametrize(
    ("name", "rows"), [("mosaico-2023-no-11ghz.zip", 24_523), ("mosaico-pipe-5-rows.csv", 5)]
)
def test_the_real_exports_have_no_row_in_the_band(reference_dir, name, rows):
    report = imported((reference_dir / "data/registers" / name).read_bytes())
    assert report[Outcome.ROWS] == report[Outcome.OUT_OF_BAND] == rows
    assert not Link.objects.exists()
