"""A fictional authority."""

from io import BytesIO

from PIL import Image

from accounts.authority.identity import set_identity

DETAILS = {
    "name": "Agência Fictícia do Espectro",
    "email": "contato@agencia.example",
    "appeal": "Cabe recurso ao Conselho em dez dias.",
}


def picture(format="PNG", size=(60, 30), **options):
    content = BytesIO()
    Image.new("RGB", size, "teal").save(content, format, **options)
    return content.getvalue()


def name_the_authority(by, **details):
    return set_identity(**DETAILS | {"logo_png": picture()} | details, by=by)
