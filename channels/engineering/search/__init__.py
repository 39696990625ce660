"""The one search for free channels over dishes and powers, behind designs and ways out.

`Prospects` studies every option on every dish once. Interference is then linear in power, so
`SetSearch` can try any set of options, each at the least power that it needs, by arithmetic alone.
"""

from channels.engineering.search.options import Dishes, SearchOption, options_for
from channels.engineering.search.powers import faded_losses_db, least_powers_dbm
from channels.engineering.search.prospects import Prospects
from channels.engineering.search.sets import SetSearch

__all__ = [
    "Dishes",
    "Prospects",
    "SearchOption",
    "SetSearch",
    "faded_losses_db",
    "least_powers_dbm",
    "options_for",
]
