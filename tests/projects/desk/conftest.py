import pytest


@pytest.fixture
def desk(client, reviewer, signatory, rival_signatory):
    """A reviewer's client, where both operators are able to file."""
    client.force_login(reviewer)
    return client
