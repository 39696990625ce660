import io

from django.urls import reverse
from playwright.sync_api import expect
from pypdf import PdfReader

from stations.models import Link
from tests.browser.steps import declare, submit
from tests.builders import antenna, radio
from tests.files import LINK, as_xlsx, table

SITES = ["Origem", "Lat A", "Long A", "Destino", "Lat B", "Long B"]
EQUIPMENT = {"Antena": "A-12", "Altura": 40, "Perda": 1, "Rádio": "R-34", "Potência": 15}
ROUTE = [
    ["Rota Fictícia, estudo preliminar"],
    [],
    [*SITES, *EQUIPMENT],
    ["Morro Sul", "22°54′00″ S", "47°00′00″ O", "Três Pontas", "-22,8", "-47", *EQUIPMENT.values()],
    ["Três Pontas", "", "", "Pico Norte", "22S420000", "046W570000", *EQUIPMENT.values()],
]


def send(page, content, button, name="tabela.csv"):
    page.locator("[type=file]").set_input_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )
    page.get_by_role("button", name=button).click()


def test_from_a_spreadsheet_of_hops_to_a_submitted_project_and_its_pdf(
    new_page, signatory, assert_accessible
):
    antenna()
    radio()
    page = new_page(signatory)
    page.goto(reverse("projects:import_hops"))
    send(
        page,
        as_xlsx([*ROUTE, ["Pico Norte", "", "", "Lugar Nenhum"]]),
        "Make the draft",
        "rota.xlsx",
    )
    expect(page.get_by_role("row", name="6 Destino You have no station")).to_be_visible()
    assert_accessible(page)
    send(page, as_xlsx(ROUTE), "Make the draft", "rota.xlsx")
    expect(page.get_by_text("The draft has 2 links")).to_be_visible()

    declare(page)
    protocol = submit(page)
    address = page.get_by_role("link", name="Download it as a PDF").get_attribute("href")
    pages = PdfReader(io.BytesIO(page.request.get(address).body())).pages
    text = " ".join(each.extract_text() for each in pages)
    for expected in (protocol, "Morro Sul", "Três Pontas", "Pico Norte"):
        assert expected in text


def test_an_import_is_previewed_and_written_by_a_worker(
    new_page, authority, worker, assert_accessible
):
    page = new_page(authority)
    page.goto(reverse("admin:channels_registerimport_add"))
    send(page, table(LINK, LINK | {"reference": "L2"}), "Check the file")
    expect(page.get_by_role("row", name="Links added 2")).to_be_visible(timeout=90_000)
    assert_accessible(page)
    assert not Link.objects.exists()
    page.get_by_role("button", name="Confirm the import").click()
    expect(page.get_by_text("Import finished")).to_be_visible()
    assert Link.objects.count() == 2


def test_stations_from_a_file_on_a_phone(new_page, drafter, assert_accessible):
    page = new_page(drafter, width=390)
    page.goto(reverse("stations:mine"))
    page.get_by_role("link", name="Import stations").click()
    send(
        page,
        "Nome;Latitude;Longitude\nSão João;21S300000;43 15 O".encode("cp1252"),
        "Import stations",
    )
    expect(page.get_by_text("Added: 1.")).to_be_visible()
    assert_accessible(page)
    page.locator("table").get_by_role("link", name="São João").click()
    expect(page.get_by_label("Longitude")).to_have_value("-43.25")
