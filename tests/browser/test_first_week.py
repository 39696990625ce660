"""From an empty installation, by the checklist alone, to an approval that names the authority."""

import re

from playwright.sync_api import expect

from accounts.models import Operator
from stations.models import Antenna, Radio
from tests import project_builders as build
from tests.accounts.authority.identities import DETAILS, picture
from tests.browser import steps
from tests.cast import PASSWORD, cnpj
from tests.projects.filing.pages import url
from tests.projects.test_documents import text_of

LINKS = b"reference,holder,a_lat,a_lon,a_tx_mhz,b_lat,b_lon,b_tx_mhz\n"
LINKS += b"N1,Nova,-10,-50,10735,-10.1,-50,11265\n"


def upload(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def link_in(message, path):
    return re.search(rf"http\S+{path}\S*", message.get_body(["plain"]).get_content())[0]


def mark(desk, step, label):
    with desk.expect_navigation():
        desk.locator(f"#step-{step}").get_by_role("button", name=label).click()


def set_up(desk):
    steps.follow(desk, "link", "Give the name, logo and contact")
    for name, text in DETAILS.items():
        desk.fill(f"[name={name}]", text)
    desk.get_by_label("Logo").set_input_files(upload("logo.png", picture()))
    steps.press(desk, "Save")

    steps.follow(desk, "link", "Test the mail")
    steps.press(desk, "Send me a test message")
    expect(desk.get_by_role("status")).to_contain_text("accepted the test message")
    steps.follow(desk, "link", "Back to the checklist")

    steps.follow(desk, "link", "Import the licensed links")
    desk.locator("[type=file]").set_input_files(upload("links.csv", LINKS))
    with desk.expect_navigation():
        desk.locator("form:has([type=file]) .btn-primary").click()
    steps.press(desk, "Confirm the import")
    steps.follow(desk, "link", "Back to the checklist")

    mark(desk, "terrain", "It does not apply")
    mark(desk, "catalogue", "It does not apply")
    mark(desk, "rule-sets", "These are the right ones")

    steps.follow(desk, "link", "Invite a colleague")
    desk.get_by_label("Email").fill("analista@example.com")
    steps.press(desk, "Send the invitation")
    steps.follow(desk, "link", "Back to the checklist")


def register_operator(page, sign_up_url, smtp):
    page.goto(sign_up_url)
    page.get_by_label("Full name").fill("Engenheira Fictícia")
    page.fill("[name=email]", "engenheira@example.com")
    page.fill("[name=password1]", PASSWORD)
    steps.press(page, "Create an account")
    page.goto(link_in(smtp.wait_for("engenheira@example.com"), "/confirm-email/"))
    steps.press(page, "Confirm")
    steps.follow(page, "link", "Register an operator")
    page.get_by_label("Company name").fill("Primeira Telecom")
    page.get_by_label("CNPJ").fill(cnpj("PRIMEIRA0001"))
    steps.press(page, "Send for verification")


def file_a_project(page):
    """The draft is made without the wizard, which has journeys of its own."""
    operator = Operator.objects.get()
    project = build.ready(build.draft(operator))
    for table in (Antenna, Radio):
        table.objects.update(accepted=False, proposed_by=operator, certificate="certificate.pdf")
    page.goto(url(project, "check"))
    steps.submit(page)


def test_the_checklist_leads_to_a_first_approval(
    new_page, settings, smtp, authority, assert_accessible
):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", smtp.port
    desk = new_page(authority)
    expect(desk.get_by_role("heading", name="0 of 7 done")).to_be_visible()
    assert_accessible(desk)
    set_up(desk)
    expect(desk.get_by_role("heading", name="7 of 7 done")).to_be_visible()

    engineer = new_page()
    register_operator(engineer, desk.get_by_text("/accounts/signup/").inner_text(), smtp)
    steps.follow(desk, "link", "Go to the review desk")
    steps.follow(desk, "link", "Verify Primeira Telecom")
    steps.press(desk, "Verify")
    file_a_project(engineer)

    colleague = new_page()
    colleague.goto(link_in(smtp.wait_for("analista@example.com"), "/staff/join/"))
    colleague.get_by_label("Full name").fill("Analista Fictício")
    colleague.get_by_label("Password").fill(PASSWORD)
    steps.press(colleague, "Accept the invitation")
    steps.follow(colleague, "link", "Review project")
    steps.act(colleague, "Approve", reason="In order.")
    assert Antenna.objects.get().accepted

    approval = smtp.wait_for("engenheira@example.com", "approved")
    assert DETAILS["name"] in approval.get_body(["plain"]).get_content()
    pdf = engineer.request.get(link_in(approval, "/decisions/")).body()
    assert DETAILS["name"] in text_of(pdf)
    assert DETAILS["appeal"] in text_of(pdf)
