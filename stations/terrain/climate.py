"""The climate maps, as cached in this machine's home."""

from pathlib import Path

from django.conf import settings

from radio import climate


def climate_at(lat: float, lon: float) -> climate.Climate:
    return climate.climate_at(lat, lon, _cache_dir())


def warm_up() -> None:
    climate.load_maps(_cache_dir())


def _cache_dir() -> Path:
    return settings.VISADA_HOME / "cache" / "climate"
