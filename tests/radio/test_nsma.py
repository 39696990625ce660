from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radio import nsma
from radio.antennas import Pattern
from tests.radio.patterns import CO_POLAR, CUTS, adf

# The worse side at each angle; the cross-polar level at 100° lies between its points.
ENVELOPE = Pattern((0, 10, 100, 180), (0, -28, -66, -70), (-32, -45, -59.29, -72))
ANTENNA = nsma.AntennaFile("Antenas Fictícias", "AF-12", 40.4, 1.5, ENVELOPE)


def read(text):
    return nsma.read(text.encode())


def with_points(change, **header):
    return adf([(*cut, [change(*point) for point in points]) for *cut, points in CUTS], **header)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\n", "\r"])
def test_any_usual_encoding_and_line_end_gives_the_same_antenna(encoding, line_end):
    assert nsma.read(adf().replace("\r\n", line_end).encode(encoding)) == ANTENNA


@pytest.mark.parametrize(
    "text",
    [
        with_points(lambda angle, level: (angle % 360, level)),
        with_points(lambda angle, level: (-angle, level)),
        with_points(lambda angle, level: (angle, level + 40.4), GUNITS="DBI/DBI"),
        with_points(lambda angle, level: (angle, 10 ** (level / 20)), GUNITS="DBI/LIN"),
        adf(GUNITS="DBD/DBR", MDGAIN=38.25),
        adf([*CUTS, ("EL", "V/V", [(-180, 0), (180, 0)])]),
        adf().replace("\r\n", ",, ! a comment\r\n\r\n"),
        adf().replace(",", ";").replace("40.4", "40,4").replace("-28", "-28,000"),
    ],
    ids=["0-360", "falling", "dBi", "linear", "dBd", "elevation cut", "padded", "spreadsheet"],
)
def test_other_ways_of_writing_it_give_the_same_antenna(text):
    assert read(text) == ANTENNA


@pytest.mark.parametrize(
    "text",
    [
        with_points(lambda angle, level: (f"{angle:.3f}", f"{level:.3f},0.000")),
        with_points(lambda angle, level: (angle, f"{level},-135")),
        with_points(lambda angle, level: (angle, f"{level},12.5"))
        .replace(",", ";")
        .replace(".", ","),
        adf(MDGAIN="40.4,0.2", AZWIDT="1.5,0.1"),
        adf(MDGAIN="40.4 +/- 0.2", AZWIDT="1.5±0.1"),
        adf(MDGAIN="40,4", AZWIDT="1,5"),
        adf(MDGAIN='"40,4","0,2"'),
        with_points(
            lambda angle, level: (f"{angle},0", f"{level},0"), MDGAIN="40,4,0,2", AZWIDT="1,5"
        ),
    ],
    ids=["phase", "whole phase", "phase;", "tolerance", "±", "commas", "quoted", "all commas"],
)
def test_phases_and_tolerances_are_told_from_decimal_commas(text):
    assert read(text) == ANTENNA


def test_among_decimal_points_a_comma_starts_the_tolerance():
    assert read(adf(AZWIDT="2,1")).beamwidth_deg == 2
    assert read(adf(MDGAIN="40,1")).gain_dbi == 40


def test_the_envelope_is_the_worse_of_both_polarisations():
    horizontal = ("AZ", "H/H", [(0, 0), (10, -40), (180, -60)])
    pattern = read(adf([CUTS[0], horizontal])).pattern
    assert pattern.level_db([10, 180]).tolist() == [-28, -60]
    assert pattern.cross_polar_db is None


def test_two_levels_at_one_angle_are_a_step():
    pattern = read(adf([("H", "V/V", [(0, 0), (90, -40), (90, -70), (180, -70)])])).pattern
    assert pattern.level_db([90, 91]).tolist() == [-40, -70]


def test_of_several_frequencies_only_those_in_the_band_count():
    other = "PATFRE:,13000\r\nPATCUT:,AZ\r\nPOLARI:,V/V\r\n0,0\r\n180,-5\r\nENDFIL:"
    assert read(adf().replace("ENDFIL:", other)) == ANTENNA


@pytest.mark.parametrize(
    ("text", "fault", "line"),
    [
        ("angle,gain\n0,40", "NOT_NSMA", 0),
        (adf()[:-40], "UNFINISHED", 0),
        (adf(MDGAIN=None), "MISSING_FIELD", 0),
        (adf(MDGAIN="nan"), "BAD_FIELD", 7),
        (adf(GUNITS="DBI"), "BAD_FIELD", 6),
        (adf().replace("-10,-28", "-10,5,-28,5"), "BAD_POINT", 18),
        (adf().replace("-10,-28", "-10,-28,5"), "BAD_POINT", 18),
        (adf().replace("-10,-28", "-10,-2" + "\0" * 20), "DAMAGED", 18),
        (adf(LOWFRQ="10,700"), "BAD_FIELD", 4),
        (adf().replace("AZ\r", "AZ.\r", 1), "BAD_FIELD", 12),
        (adf().replace("V/V", "V/W"), "BAD_FIELD", 13),
        (adf(LOWFRQ=7125, HGHFRQ=8500), "OTHER_BAND", 0),
        (adf(CUTS[1:]), "NO_CUT", 0),
        (adf([("AZ", "V/V", CO_POLAR[1:-1])]), "PARTIAL_CUT", 12),
        (with_points(lambda angle, level: (angle, -level)), "NO_PEAK", 0),
        (adf(GUNITS="DBI/DBI"), "NO_PEAK", 0),
        (adf(DESCR1="x" * 2_000_000), "TOO_LARGE", 0),
    ],
    ids=lambda value: str(value)[:13],
)
def test_a_file_that_could_mislead_a_study_is_refused(text, fault, line):
    with pytest.raises(nsma.NsmaError) as refusal:
        read(text)
    assert (refusal.value.fault.name, refusal.value.line) == (fault, line)


noise = st.binary(max_size=8) | st.text("0123456789,.-e\n:", max_size=8).map(str.encode)


@settings(max_examples=300)
@given(st.integers(0, 450), st.integers(0, 30), noise)
def test_damaged_bytes_give_an_envelope_or_a_refusal(start, length, inserted):
    data = adf().encode()
    with suppress(nsma.NsmaError):
        pattern = nsma.read(data[:start] + inserted + data[start + length :]).pattern
        assert max(pattern.co_polar_db) == pattern.co_polar_db[0] == 0
