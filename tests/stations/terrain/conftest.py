import pytest

from tests.terrain_mirror import mirror  # noqa: F401


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    """The terrain folder, with uploads in a storage that is not this machine's disk."""
    in_memory = {"BACKEND": "django.core.files.storage.InMemoryStorage"}
    settings.STORAGES = settings.STORAGES | {"default": in_memory}
    settings.VISADA_HOME = tmp_path
    settings.VISADA_TERRAIN_DIR = tmp_path / "terrain"
    return settings.VISADA_TERRAIN_DIR
