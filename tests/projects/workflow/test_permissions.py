"""Who may do each act. Each test ends with someone who may, so only the actor is at fault."""

import pytest
from django.core.exceptions import PermissionDenied

from accounts.models import User
from tests.cast import make_user
from tests.projects.workflow import acts


@pytest.fixture
def partial_authority(operator):
    """Has every power of the staff, and drafts for the operator too."""
    return make_user("partial", {operator: "drafter"}, role=User.Role.AUTHORITY)


def assert_denied(act, *actors):
    for actor in actors:
        with pytest.raises(PermissionDenied):
            act(actor=actor)


@pytest.mark.parametrize("set_up", acts.OF_A_SIGNATORY)
def test_only_its_signatory_binds_an_operator(set_up, cast, drafter, rival_signatory):
    act = set_up(cast)
    assert_denied(act, drafter, rival_signatory, cast.authority)
    act(actor=cast.signatory)


@pytest.mark.parametrize("set_up", acts.OF_A_REVIEWER)
def test_only_an_impartial_reviewer_decides(
    set_up, cast, rival_signatory, partial_authority, reviewer
):
    act = set_up(cast)
    assert_denied(act, cast.signatory, rival_signatory, partial_authority)
    act(actor=reviewer)


@pytest.mark.parametrize("set_up", acts.OF_THE_AUTHORITY)
def test_only_an_impartial_authority_grants_and_takes_away(
    set_up, cast, rival_signatory, partial_authority, reviewer
):
    act = set_up(cast)
    assert_denied(act, rival_signatory, reviewer, partial_authority)
    act(actor=cast.authority)
