from django.urls import get_resolver

from radio import paths
from stations import climate


def warm_up() -> None:
    """Import every view and compile every kernel now, so that no user waits for either."""
    get_resolver().url_patterns  # noqa: B018
    paths.warm_up()
    climate.warm_up()
