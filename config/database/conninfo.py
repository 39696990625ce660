from collections.abc import Mapping
from typing import Any

from psycopg.conninfo import make_conninfo

# Django and psycopg act on these themselves, and libpq would refuse them.
NOT_FOR_LIBPQ = {
    "assume_role",
    "isolation_level",
    "pool",
    "prepare_threshold",
    "server_side_binding",
}


def conninfo(database: Mapping[str, Any]) -> str:
    """One of Django's DATABASES in libpq's keyword form, meaning what it means to Django."""
    options = database["OPTIONS"]
    keywords = {name: options[name] for name in options.keys() - NOT_FOR_LIBPQ}
    keywords.setdefault("dbname", database["NAME"] or None)
    for name in ("user", "password", "host", "port"):
        if database[name.upper()]:
            keywords[name] = database[name.upper()]
    if options.get("assume_role"):
        role = str(options["assume_role"]).replace(" ", r"\ ")
        keywords["options"] = f"{keywords.get('options', '')} -c role={role}"
    return make_conninfo(**keywords)
