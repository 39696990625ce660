import re

from django.urls import reverse
from playwright.sync_api import expect

from accounts.models import Operator
from tests.cast import PASSWORD


def press(page, name):
    page.get_by_role("main").get_by_role("button", name=name, exact=True).click()


def test_a_newcomer_signs_up_registers_an_operator_and_brings_in_a_drafter(
    settings, new_page, assert_accessible, reviewer, outsider
):
    settings.VISADA_DEMO = True
    page = new_page(width=390)
    page.goto(reverse("account_signup"))
    page.get_by_label("Full name").fill("Test Newcomer")
    page.get_by_label("Email").fill("newcomer@example.com")
    page.get_by_label("Password").fill(PASSWORD)
    assert_accessible(page)
    press(page, "Create an account")
    page.get_by_role("link", name="Open the demo's inbox").click()
    page.frame_locator("#message").get_by_role("link", name="Confirm my address").click()
    press(page, "Confirm")

    page.get_by_role("link", name="Register an operator").click()
    page.get_by_label("Company name").fill("Nova Exemplo")
    page.get_by_label("CNPJ").fill("12.ABC.345/01DE-53")
    page.get_by_label("Fistel numbers").fill("00000000011")
    press(page, "Send for verification")
    page.get_by_role("link", name=re.compile("check digits")).click()
    assert_accessible(page)
    page.get_by_label("CNPJ").fill("12.ABC.345/01DE-35")
    press(page, "Send for verification")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Awaiting verification")

    desk = new_page(reviewer)
    desk.goto(reverse("admin:accounts_operator_changelist") + "?pending=yes")
    desk.get_by_role("link", name="Nova Exemplo").click()
    desk.get_by_label("00000000011").check()
    assert_accessible(desk)
    press(desk, "Verify")
    expect(desk.get_by_text("Nova Exemplo: Verified.")).to_be_visible()

    page.get_by_role("link", name="Invite a member").click()
    page.get_by_label("Email").fill(outsider.email)
    press(page, "Send the invitation")
    expect(page.get_by_text("no answer yet")).to_be_visible()
    assert_accessible(page)

    guest = new_page(outsider)
    press(guest, "Accept the invitation")
    expect(guest.get_by_text("You now belong to Nova Exemplo.")).to_be_visible()
    operator = Operator.objects.get()
    assert operator.fistel_numbers.verified().count() == 1
    assert outsider.memberships.get(operator=operator).role == "drafter"
