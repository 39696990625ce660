from html import unescape
from io import BytesIO

from pypdf import PdfReader


def text_of(response):
    """The text of a PDF, or a page with the values of its fields, with single spaces."""
    assert response.status_code == 200, response.request["PATH_INFO"]
    if response["Content-Type"] == "application/pdf":
        pages = PdfReader(BytesIO(response.getvalue())).pages
        text = " ".join(page.extract_text() for page in pages)
    else:
        text = unescape(response.getvalue().decode())
    return " ".join(text.split())
