"""A one-click change travels in its button, so that what is applied is what was shown."""

from dataclasses import dataclass

from django.core import signing
from django.core.exceptions import BadRequest
from pydantic import TypeAdapter

from channels.design import LinkDesign

_DESIGN = TypeAdapter(LinkDesign)


@dataclass(frozen=True)
class Offers:
    path: str  # an offer is good only on the page that made it

    def make(self, design: LinkDesign) -> str:
        return signing.Signer(salt=self.path).sign_object(
            _DESIGN.dump_python(design, mode="json", exclude_defaults=True), compress=True
        )

    def take(self, offer: str) -> LinkDesign:
        try:
            return _DESIGN.validate_python(signing.Signer(salt=self.path).unsign_object(offer))
        except signing.BadSignature as error:
            raise BadRequest from error
