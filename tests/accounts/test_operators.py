import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts import operators, verification
from accounts.errors import Refused
from accounts.forms import RegistrationForm
from accounts.models import FistelNumber, Operator, OutgoingMail
from accounts.signals import fistel_numbers_verified, fistel_numbers_withdrawn

CNPJ = "12ABC34501DE35"
NUMBER, OTHER_NUMBER = "00000000011", "00000000022"


def register(by, *numbers):
    return operators.register_operator(name="Nova", cnpj=CNPJ, fistel_numbers=numbers, by=by)


def verify(operator, by, *numbers):
    seen = verification.claims_of(operator)
    verification.verify_operator(operator=operator, numbers=numbers, claims_seen=seen, by=by)


def decline(operator, by, reason="No such company."):
    seen = verification.claims_of(operator)
    verification.decline_operator(operator=operator, reason=reason, claims_seen=seen, by=by)


@pytest.fixture
def announced():
    """The numbers that other apps were told of: (whether verified, numbers)."""
    heard = []

    def listen(signal, numbers, **kwargs):
        heard.append((signal is fistel_numbers_verified, numbers))

    fistel_numbers_verified.connect(listen)
    fistel_numbers_withdrawn.connect(listen)
    yield heard
    fistel_numbers_verified.disconnect(listen)
    fistel_numbers_withdrawn.disconnect(listen)


@pytest.mark.parametrize("typed", ["12.ABC.345/01DE-35", " 12abc34501de35 "])
def test_a_cnpj_is_stored_as_its_14_characters(typed):
    form = RegistrationForm({"name": "N", "cnpj": typed, "fistel_numbers": "000000000-11,\n"})
    assert form.is_valid()
    assert (form.cleaned_data["cnpj"], form.cleaned_data["fistel_numbers"]) == (CNPJ, [NUMBER])


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("cnpj", "12.ABC.345/01DE-36"),
        ("cnpj", "0" * 14),
        ("cnpj", "12É" + CNPJ[3:]),
        ("fistel_numbers", "123"),
        ("fistel_numbers", "١" * 11),
        ("name", "a\0b"),
        ("name", "a" * 201),
    ],
)
def test_a_bad_value_is_refused_at_its_field(field, typed):
    assert list(RegistrationForm({"name": "N", "cnpj": CNPJ, field: typed}).errors) == [field]


def test_whoever_registers_signs_and_the_reviewers_are_told(outsider, reviewer):
    operator = register(outsider, NUMBER)
    assert list(operator.signatories()) == [outsider]
    assert list(Operator.objects.awaiting_verification()) == [operator]
    mail = OutgoingMail.objects.get()
    assert mail.recipient == reviewer.email
    assert NUMBER in mail.text


def test_a_double_click_registers_once(outsider):
    register(outsider)
    with pytest.raises(Refused, match="already belong"):
        register(outsider)


def test_only_the_numbers_ticked_are_verified(outsider, reviewer, announced):
    operator = register(outsider, NUMBER, OTHER_NUMBER)
    verify(operator, reviewer, NUMBER, "99999999999")
    assert operator.verified_by == reviewer
    assert [claim.number for claim in FistelNumber.objects.verified()] == [NUMBER]
    assert announced == [(True, [NUMBER])]


def test_a_number_added_later_gives_nothing_until_verified(
    operator, signatory, reviewer, announced
):
    operators.add_fistel_numbers(operator=operator, fistel_numbers=[NUMBER], by=signatory)
    assert announced == []
    assert list(Operator.objects.awaiting_verification()) == [operator]
    verify(operator, reviewer, NUMBER)
    assert announced == [(True, [NUMBER])]
    assert not Operator.objects.awaiting_verification()


def test_an_unverified_claim_keeps_nobody_out(outsider, signatory, reviewer):
    squatter = register(outsider, NUMBER)
    verify(register(signatory, NUMBER), reviewer, NUMBER)
    with pytest.raises(Refused, match="already has this CNPJ"):
        verify(squatter, reviewer, NUMBER)


def test_a_verified_number_cannot_be_taken(operator, signatory, rival, rival_signatory, reviewer):
    for claimant, by in ((operator, signatory), (rival, rival_signatory)):
        operators.add_fistel_numbers(operator=claimant, fistel_numbers=[NUMBER], by=by)
    verify(operator, reviewer, NUMBER)
    with pytest.raises(Refused, match="another operator"):
        verify(rival, reviewer, NUMBER)
    decline(rival, reviewer)
    with pytest.raises(Refused, match="another operator"):
        operators.add_fistel_numbers(operator=rival, fistel_numbers=[NUMBER], by=rival_signatory)
    with pytest.raises(Refused, match="cannot be removed"):
        operators.remove_fistel_number(operator=operator, number=NUMBER, by=signatory)
    assert FistelNumber.objects.get().operator == operator


def test_details_changed_while_the_reviewer_read_are_not_verified(outsider, reviewer):
    operator = register(outsider)
    seen = verification.claims_of(operator)
    operators.amend_operator(operator=operator, name="Outra", cnpj=CNPJ, by=outsider)
    with pytest.raises(Refused, match="changed while"):
        verification.verify_operator(operator=operator, numbers=[], claims_seen=seen, by=reviewer)


def test_verified_details_cannot_be_changed(operator, signatory):
    with pytest.raises(Refused):
        operators.amend_operator(operator=operator, name="Outra", cnpj=CNPJ, by=signatory)


def test_nobody_verifies_their_own_operator(outsider, reviewer):
    for user in (outsider, reviewer):
        with pytest.raises(PermissionDenied):
            verify(register(user), user)


def test_a_registration_sent_back_returns_to_the_queue_once_corrected(outsider, reviewer):
    operator = register(outsider)
    with pytest.raises(Refused, match="reason"):
        decline(operator, reviewer, " ")
    decline(operator, reviewer)
    assert "No such company." in OutgoingMail.objects.get(recipient=outsider.email).text
    assert not Operator.objects.awaiting_verification()
    operators.amend_operator(operator=operator, name="Certa", cnpj=CNPJ, by=outsider)
    assert list(Operator.objects.awaiting_verification()) == [operator]


def test_the_authority_undoes_a_mistake_for_the_true_holder(
    outsider, signatory, reviewer, authority, announced
):
    impostor = register(outsider, NUMBER)
    verify(impostor, reviewer, NUMBER)
    with pytest.raises(PermissionDenied):
        verification.withdraw_verification(operator=impostor, reason="Mistake", by=reviewer)
    verification.withdraw_verification(operator=impostor, reason="Mistake", by=authority)
    verify(register(signatory, NUMBER), reviewer, NUMBER)
    assert announced == [(True, [NUMBER]), (False, [NUMBER]), (True, [NUMBER])]


def test_pages_hide_from_other_operators_and_drafters_only_look(
    client, operator, signatory, drafter, rival_signatory
):
    def statuses(user):
        client.force_login(user)
        names = ("operator", "amend_operator", "invite")
        return [client.get(reverse(f"accounts:{n}", args=[operator.pk])).status_code for n in names]

    assert statuses(signatory) == [200, 200, 200]
    assert statuses(rival_signatory) == [404, 404, 404]
    assert statuses(drafter) == [200, 403, 403]
    assert client.post(operator.get_absolute_url(), {"fistel_numbers": NUMBER}).status_code == 403
