import pytest


@pytest.fixture(autouse=True)
def _cast(signatory, rival_signatory):
    """Both operators have someone to sign for them, and to be written to."""
