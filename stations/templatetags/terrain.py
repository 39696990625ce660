from collections.abc import Iterable
from typing import Any

from django import template

from stations.views.terrain_fetch import panel_context

register = template.Library()


@register.inclusion_tag("stations/terrain/fetch.html", takes_context=True)
def terrain_fetch(context: template.Context, missing_tiles: Iterable[str]) -> dict[str, Any]:
    """Say which tiles a study lacked, fetch them for a signed-in user, and update the page.

    The page needs htmx and `stations/terrain/assets.html`. When tiles arrive, each element that
    has an `id` and `data-terrain-region` is loaded again: see `static/js/terrain-fetch.js`.
    """
    names = sorted(set(missing_tiles or ()))
    if not names:
        return {}
    return panel_context(context.get("request"), names)
