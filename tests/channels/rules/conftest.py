import pytest


@pytest.fixture(autouse=True)
def _database(db):
    """Rules read the rule set and the catalogue."""
