"""An offer is a whole design, signed and carried by a button: a click applies what was shown."""

from dataclasses import dataclass

from django.core import signing
from django.core.exceptions import BadRequest
from pydantic import TypeAdapter

from channels.design import LinkDesign

_DESIGN = TypeAdapter(LinkDesign)


@dataclass(frozen=True)
class Offers:
    """Makes and reads the offers of one page. No other page accepts them."""

    path: str

    def make(self, design: LinkDesign) -> str:
        """The text for a button's value."""
        design_json = _DESIGN.dump_python(design, mode="json", exclude_defaults=True)
        return signing.Signer(salt=self.path).sign_object(design_json, compress=True)

    def take(self, offer: str) -> LinkDesign:
        """The design in an offer. One that this page did not make is a bad request."""
        try:
            return _DESIGN.validate_python(signing.Signer(salt=self.path).unsign_object(offer))
        except signing.BadSignature as error:
            raise BadRequest from error
