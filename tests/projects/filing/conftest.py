import pytest

from projects.workflow import drafts
from tests.projects.filing.pages import Page, url


@pytest.fixture
def blank(operator, signatory):
    return drafts.create(operator=operator, actor=signatory)


@pytest.fixture
def visit(client, signatory):
    """Opens a step of a draft as the signatory."""
    client.force_login(signatory)
    return lambda project, step, key=1, query="": Page.at(client, url(project, step, key) + query)


@pytest.fixture
def saved():
    """A link's design as the database has it now."""

    def read(project, key=1):
        project.refresh_from_db()
        return project.design.link(key).design

    return read
