import re
from datetime import date

from django.utils.translation import gettext_lazy as _

from stations.spelling.text import LONGEST_VALUE, Misspelt, fold, plain, quoted

YEARS = range(1900, 2200)

_MONTH_NAMES = (
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "january february march april may june july august september october november december",
)
_MONTHS = {
    spelling: str(number)
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_TIME = re.compile(r"[T ]\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AP]M|Z|UTC|[+-]\d\d:?\d\d)?$", re.I)
_FORMS = [
    re.compile(form, re.ASCII)
    for form in (
        r"(?P<year>\d{4}) (?P<month>\d\d?) (?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d?) (de )?(?P<month>\d\d?|[a-z]+) (de )?(?P<year>\d\d|\d{4})",
        r"(?P<month>[a-z]+) (?P<day>\d\d?) (?P<year>\d{4})",
    )
]


def parse_date(text: str) -> date:
    """An ISO or day-first date, in either language. Two digits are a year of this century."""
    words = fold(_TIME.sub("", plain(text))) if len(text) <= LONGEST_VALUE else ""
    for match in filter(None, (form.fullmatch(words) for form in _FORMS)):
        month = _MONTHS.get(match["month"], match["month"])
        year = int(match["year"]) + (2000 if len(match["year"]) == 2 else 0)
        try:
            day = date(year, int(month), int(match["day"]))
        except ValueError:
            break
        if day.year in YEARS:
            return day
    raise Misspelt(
        _("%(text)s is not a date. Write the day first, as in 31/12/2030, or write 2030-12-31."),
        text=quoted(text),
    )
