from datetime import date

import pytest
from django.utils import translation
from django.utils.formats import date_format


@pytest.mark.parametrize(("language", "written"), [("pt-br", "01/02/2027"), ("en", "Feb. 1, 2027")])
@pytest.mark.parametrize("kind", ["DATE_FORMAT", "SHORT_DATE_FORMAT"])
def test_a_date_is_written_one_way_in_each_language(language, written, kind):
    with translation.override(language):
        assert date_format(date(2027, 2, 1), kind) == written
