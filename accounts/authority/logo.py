"""Turning an uploaded picture into a logo that is safe to serve and to print."""

from io import BytesIO
from typing import IO

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from accounts.errors import Refused

FORMATS = ("PNG", "JPEG", "WEBP")
LARGEST_FILE_MB = 5
MOST_MEGAPIXELS = 16
LARGEST_LOGO_PX = (720, 240)  # 300 dots an inch, at the size that a document prints it


def as_png(upload: IO[bytes]) -> bytes:
    """The picture, upright and no larger than needed, as a new PNG that holds only its pixels."""
    largest_bytes = LARGEST_FILE_MB * 1024 * 1024
    content = upload.read(largest_bytes + 1)
    if len(content) > largest_bytes:
        raise Refused(_("The logo may have up to %(size)d MB.") % {"size": LARGEST_FILE_MB})
    try:
        picture = _decoded(content)
    except Image.DecompressionBombError:
        raise _too_many_pixels() from None
    except (OSError, SyntaxError, ValueError):
        raise Refused(
            _("This is not a PNG, JPEG or WebP picture, or it is damaged. Save the logo as PNG.")
        ) from None
    picture.thumbnail(LARGEST_LOGO_PX)
    picture.info.clear()
    png = BytesIO()
    picture.save(png, "PNG")
    return png.getvalue()


def _decoded(content: bytes) -> Image.Image:
    with Image.open(BytesIO(content), formats=FORMATS) as picture:
        if picture.width * picture.height > MOST_MEGAPIXELS * 1_000_000:
            raise _too_many_pixels()
        return ImageOps.exif_transpose(picture).convert("RGBA")


def _too_many_pixels() -> Refused:
    message = _("The logo may have up to %(size)d megapixels. Save it smaller.")
    return Refused(message % {"size": MOST_MEGAPIXELS})
