import pytest

from channels.models import RuleSet
from channels.study import Context


@pytest.fixture
def context(db):
    return Context(rule_set=RuleSet.objects.default())


@pytest.fixture
def later_norm(db):
    return Context(rule_set=RuleSet.objects.get(slug="norma-16-94"))
