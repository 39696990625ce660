import pytest
from django.core.exceptions import ValidationError

from stations.catalogue.homologation import parse_homologation


@pytest.mark.parametrize("text", ["03079-12-00324", "030791200324", " 03079 – 12 – 00324\n"])
def test_a_number_keeps_its_leading_zeros(text):
    assert parse_homologation(text) == "030791200324"


@pytest.mark.parametrize(
    "text", ["", "30791200324", "0307912003245", "0307-912-00324", "03079-12-0032x", "٠" * 12]
)
def test_anything_else_is_refused_with_an_example(text):
    with pytest.raises(ValidationError, match="03079-12-00324"):
        parse_homologation(text)
