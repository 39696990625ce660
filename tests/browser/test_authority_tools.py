from django.urls import reverse
from playwright.sync_api import expect

from channels.models import RuleSet
from tests.builders import carrier, hop
from tests.channels.study.scenes import alongside, fill


def test_the_authority_enters_a_new_rule_set(new_page, authority, assert_accessible):
    page = new_page(authority)
    page.goto(reverse("admin:channels_ruleset_changelist"))
    page.get_by_role("link", name="Norma 16/94").click()
    page.get_by_role("link", name="Copy the rule set").click()
    assert_accessible(page)
    page.get_by_label("Name").fill("Ato Fictício")
    page.get_by_label("Code").fill("ato")
    page.get_by_role("button", name="Copy the rule set").click()

    page.get_by_label("Least path length (km)").fill("2,5")
    assert_accessible(page)
    page.locator("[name=_save]").click()

    expect(page.get_by_text("was changed successfully")).to_be_visible()
    assert RuleSet.objects.get(slug="ato").min_path_km == 2.5


def test_a_reviewer_audits_the_register_on_a_phone(new_page, reviewer, assert_accessible):
    fill([hop(carrier()), alongside(carrier())], "2025.csv")
    page = new_page(reviewer, width=390)
    page.goto(reverse("admin:channels_audit_add"))
    page.get_by_role("button", name="Start the audit").click()

    expect(page.get_by_role("cell", name="2025.csv")).to_have_count(4)
    assert_accessible(page)
    page.get_by_role("link", name="Receivers").click()
    expect(page.locator("td .tag-bad")).to_have_count(4)
    assert_accessible(page)
