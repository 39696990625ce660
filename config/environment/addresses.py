"""The settings that are web addresses: the site's own, the map's and the terrain's."""

import re
from urllib.parse import urlsplit

from config.environment.language import gettext as _
from config.environment.services import has_valid_port
from config.environment.variables import Variables, Wrong

LEAFLET_SUBDOMAINS = "abc"


def site(url: str) -> str:
    if not _is_base_url(url):
        raise Wrong(_("Give the public address, as https://visada.example."))
    return url.rstrip("/")


def doubt_a_path(env: Variables, name: str, url: str) -> None:
    if urlsplit(url).path:
        env.doubt(name, _("Visada is served at the root of its host, so leave the path out."))


def terrain_source(text: str) -> str:
    if text.lower() != "copernicus" and not _is_base_url(text):
        raise Wrong(_("Give “copernicus”, or a mirror's http or https address."))
    return text


def map_tiles(url: str) -> str:
    """Leaflet's template, on another host or on the site's own."""
    is_on_this_site = url.startswith("/") and not url.startswith("//")
    places_a_tile = "{z}" in url and "{x}" in url and re.search(r"\{-?y\}", url)
    if not (places_a_tile and (is_on_this_site or tile_origins(url))):
        raise Wrong(_("Give it as https://tiles.example/{z}/{x}/{y}.png."))
    return url


def tile_origins(url: str) -> list[str]:
    """The hosts that a tile URL calls, as sources of a content security policy.

    Each one is spelt out, since a policy takes a wildcard only for a whole first label.
    """
    origins = []
    for subdomain in LEAFLET_SUBDOMAINS:
        pattern = r"(?:(https?://)|//)(?:[^/]*@)?([a-z0-9._-]+(?::[0-9]+)?)/"
        found = re.match(pattern, url.lower().replace("{s}", subdomain))
        if found:
            origins.append((found[1] or "") + found[2])
    return sorted(set(origins))


def _is_base_url(url: str) -> bool:
    if re.search(r"[?#\s]", url) or not has_valid_port(url):
        return False
    parts = urlsplit(url)
    return parts.scheme in ("http", "https") and bool(parts.hostname)
