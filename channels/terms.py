from calendar import isleap
from datetime import date, timedelta


def last_day_of_term(first_day: date, years: int) -> date:
    """The eve of the anniversary. In a common year, that of 29 February falls on 1 March."""
    year = first_day.year + years
    if (first_day.month, first_day.day) == (2, 29) and not isleap(year):
        return date(year, 2, 28)
    return first_day.replace(year=year) - timedelta(days=1)
