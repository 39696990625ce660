import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied

from accounts import access


def test_a_consultant_drafts_for_both_operators_and_signs_for_neither(consultant, operator, rival):
    assert set(access.operators_of(consultant)) == {operator, rival}
    assert not access.is_signatory(consultant, operator)


def test_a_signatory_signs_only_for_their_own_operator(signatory, rival_signatory, operator, rival):
    assert access.is_signatory(signatory, operator)
    with pytest.raises(PermissionDenied):
        access.require_signatory(signatory, rival)


def test_visitors_and_closed_accounts_belong_to_nothing(signatory, operator):
    signatory.is_active = False
    for user in (AnonymousUser(), signatory):
        assert not access.is_member(user, operator)
        assert not access.is_signatory(user, operator)


def test_nobody_decides_for_their_own_operator(reviewer, operator, rival):
    reviewer.memberships.create(operator=operator, role="drafter")
    access.require_impartial(reviewer, rival)
    with pytest.raises(PermissionDenied):
        access.require_impartial(reviewer, operator)


def test_admin_permissions_follow_from_the_role(signatory, reviewer, authority):
    def may(perm):
        return [user.has_perm(perm) for user in (signatory, reviewer, authority)]

    assert may("accounts.view_operator") == [False, True, True]
    assert may("stations.change_antenna") == [False, True, True]
    assert may("accounts.change_user") == [False, False, True]
