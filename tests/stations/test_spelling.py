from datetime import date

import pytest
from django import forms
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from stations import ranges
from stations.fields import DateField, LatitudeField, LongitudeField, NumberField, check_position
from stations.spelling import (
    LATITUDE,
    LONGITUDE,
    Misspelt,
    parse_coordinate,
    parse_date,
    parse_number,
)

languages = st.sampled_from(["en", "pt-br"])


@pytest.mark.parametrize(
    "text",
    ["10835", "10835.0", "10835,00", "10.835,00", "10,835.00", "10.835", "10,835", "10 835,0",
     "10\u00a0835", "10\u202f835", "10'835", "+10835", " 10835 ", "1.0835E+04", "1,0835e4",
     "10835 MHz", "10835mhz", "１０８３５"],
)  # fmt: skip
def test_a_frequency_is_read_however_it_is_spelt(text):
    assert parse_number(text, ranges.FREQUENCY_MHZ, unit="MHz") == 10835


@pytest.mark.parametrize(
    ("text", "value"), [("−21,5", -21.5), ("– 21.5", -21.5), (",5", 0.5), ("0,500", 0.5)]
)
def test_signs_and_fractions(text, value):
    assert parse_number(text, ranges.GROUND_M) == value


def test_the_range_settles_three_decimals_where_it_can():
    assert parse_number("1.500", ranges.LOSS_DB) == 1.5


def test_an_altitude_with_two_readings_is_not_guessed():
    with pytest.raises(Misspelt, match=r"two ways\. Write 1200 or 1\.2\."):
        parse_number("1.200", ranges.GROUND_M)
    assert parse_number("1.200", ranges.GROUND_M, decimal_mark=",") == 1200
    assert parse_number("1.200", ranges.GROUND_M, decimal_mark=".") == 1.2


@pytest.mark.parametrize(
    "text", ["nan", "inf", "1e999", "1_000", "1,2,3", "12 34", "-", ".", "30 ft", "9" * 5000, "\0"]
)
def test_what_is_no_altitude_is_refused(text):
    with pytest.raises(Misspelt):
        parse_number(text, ranges.GROUND_M, unit="m")


@pytest.mark.parametrize(
    ("language", "text"),
    [("en", "1 Gbps"), ("en", "1000 Mbps"), ("en", "1,000"), ("pt-br", "1,0 Gbit/s"),
     ("pt-br", "1.000")],
)  # fmt: skip
def test_a_gigabit_is_read_as_its_writer_means_it(language, text):
    field = NumberField(ranges.CAPACITY_MBPS, unit="Mbit/s", in_thousands=True)
    with translation.override(language):
        assert field.clean(text) == 1000


@pytest.mark.parametrize(
    ("text", "in_thousands"), [("2.048", False), ("1,000", True), ("1 GHz", True), ("-", True)]
)
def test_a_doubtful_capacity_is_refused(text, in_thousands):
    field = NumberField(ranges.CAPACITY_MBPS, unit="Mbit/s", in_thousands=in_thousands)
    with translation.override("pt-br"), pytest.raises(Misspelt):
        field.clean(text)


def test_a_count_is_whole():
    field = NumberField(ranges.Range(1, 10_000), whole=True)
    assert [field.clean(text) for text in ("2.700", "2,700", "960,0")] == [2700, 2700, 960]
    with pytest.raises(Misspelt, match="whole number"):
        field.clean("2,5")


@pytest.mark.parametrize(
    "text",
    ["-21.5", "−21,5", "21.5 S", "S 21,5", "21,5°s", "21º30′00″ S", "21°30'00\"S", "21°30’00’’S",
     "21 30 00 S", "21S300000", "21S3000", "213000S", "-21 30 00", "21:30:00 S", "21-30-00 S",
     "21°30' Sul", "21° 30,0' S", "-21°30'00\" S", "21d30m00s S", "21o30'00\"S", "21S 30' 00\"",
     "21 29 60 S", "-21.500", "-2.15E+01"],
)  # fmt: skip
def test_a_latitude_is_read_however_it_is_spelt(text):
    assert parse_coordinate(text, LATITUDE) == -21.5


@pytest.mark.parametrize(
    ("text", "degrees"),
    [("43 15 00 O", -43.25), ("43 15 00 W", -43.25), ("043W150000", -43.25), ("43O150000", -43.25),
     ("43,25 oeste", -43.25), ("170°15′ L", 170.25), ("170.25E", 170.25), ("-0 30 00", -0.5),
     ("22W232520", -(22 + 23 / 60 + 25.2 / 3600))],
)  # fmt: skip
def test_longitudes_in_both_languages(text, degrees):
    assert parse_coordinate(text, LONGITUDE) == pytest.approx(degrees, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("43 15 00 O", "swapped"), ("170.3", "swapped"), ("-21.5 N", "contradicts"),
     ("21 75 00 S", "more than 60"), ("-22.416.427", "lost its decimal mark"),
     ("21.5 30 S", "not a coordinate"), ("S 21 N", "not a coordinate"), ("213000", "more than 90")],
)  # fmt: skip
def test_a_doubtful_latitude_is_refused_with_its_cause(text, cause):
    with pytest.raises(Misspelt, match=cause):
        parse_coordinate(text, LATITUDE)


class PositionForm(forms.Form):
    lat = LatitudeField()
    lon = LongitudeField()

    def clean(self):
        check_position(self)


def test_a_form_notices_swapped_coordinates_and_takes_foreign_ones():
    assert "swapped" in PositionForm({"lat": "-43,2", "lon": "-22,9"}).errors["lat"][0]
    assert PositionForm({"lat": "-45,9", "lon": "170,3"}).is_valid()
    assert PositionForm({"lat": "-34,6", "lon": "-58,4"}).is_valid()


@pytest.mark.parametrize(
    "text",
    ["2041-12-08", "08/12/2041", "8/12/41", "08.12.2041", "08-12-2041", "2041/12/08", "20411208",
     "2041-12-08T00:00:00Z", "08/12/2041 00:00", "8 de dezembro de 2041", "08-Dec-41", "8/dez/2041",
     "December 8, 2041"],
)  # fmt: skip
def test_dates_are_iso_or_day_first(text):
    assert parse_date(text) == date(2041, 12, 8)


@pytest.mark.parametrize("text", ["12/25/2041", "29/02/2041", "2041", "0001-01-01", "8 x 2041"])
def test_what_is_no_date_is_refused(text):
    with pytest.raises(Misspelt, match="day first"):
        parse_date(text)


def shown_and_read(field, value, shown_in, read_in):
    with translation.override(shown_in):
        text = field.prepare_value(value)
    with translation.override(read_in):
        return field.clean(text)


@given(
    st.floats(-500, 9000) | st.integers(-9999, 9999).map(lambda n: n / 1000), languages, languages
)
def test_a_number_shown_is_read_back(value, shown_in, read_in):
    assert shown_and_read(NumberField(ranges.GROUND_M), value, shown_in, read_in) == value


@given(st.floats(-180, 180), languages, languages)
def test_a_coordinate_shown_is_read_back(value, shown_in, read_in):
    assert shown_and_read(LongitudeField(), value, shown_in, read_in) == value


@given(st.dates(date(1900, 1, 1), date(2199, 12, 31)), languages, languages)
def test_a_date_shown_is_read_back(value, shown_in, read_in):
    assert shown_and_read(DateField(), value, shown_in, read_in) == value


@given(
    st.integers(0, 89),
    st.integers(0, 59),
    st.integers(0, 5999),
    st.sampled_from(["{}º{:02}′{:02},{:02}″ S", "-{} {} {}.{:02}", "{:02}S{:02}{:02}{:02}"]),
)
def test_degrees_minutes_and_seconds_add_up(degrees, minutes, hundredths, form):
    text = form.format(degrees, minutes, *divmod(hundredths, 100))
    expected = -(degrees + minutes / 60 + hundredths / 360_000)
    assert parse_coordinate(text, LATITUDE) == pytest.approx(expected, abs=1e-9)


@given(st.text() | st.text("0123456789.,-+ eE°'\"SWO/:m", max_size=14))
def test_any_text_gives_a_value_in_range_or_a_message(text):
    for field, least, most in [
        (NumberField(ranges.GROUND_M), -500, 9000),
        (NumberField(ranges.GROUND_M, whole=True), -500, 9000),
        (LatitudeField(), -90, 90),
        (DateField(), date(1900, 1, 1), date(2199, 12, 31)),
    ]:
        try:
            value = field.clean(text)
        except forms.ValidationError:
            continue
        assert least <= value <= most
