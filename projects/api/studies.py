from typing import Annotated, Any

from django.http import HttpRequest
from ninja import Body, Router
from ninja.errors import ValidationError
from pydantic import ConfigDict, Discriminator, Field, RootModel, Tag

from accounts.access import signed_in
from channels.study.answers import StudyAnswer
from channels.study.rate_limit import spend_studies
from channels.study.requests import BadRequest, StudyRequest, answer

MOST_STUDIES = 20
EXAMPLE: dict[str, Any] = {
    "system": "digital",
    "bandwidth_mhz": 40,
    "a": {"lat": -22.9, "lon": -47.0, "height_m": 40, "gain_dbi": 40.4, "power_dbm": 20},
    "b": {"lat": -22.8, "lon": -47.0, "height_m": 40, "gain_dbi": 40.4, "power_dbm": 20},
}

router = Router(tags=["Studies"])


class Studies(RootModel[Any]):
    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    root: Annotated[
        Annotated[StudyRequest, Tag("one")]
        | Annotated[list[StudyRequest], Field(max_length=MOST_STUDIES), Tag("list")],
        Discriminator(lambda body: "list" if isinstance(body, list) else "one"),
    ]


@router.post("/studies", response=StudyAnswer | list[StudyAnswer], summary="Find free channels")
def studies(request: HttpRequest, body: Body[Studies]) -> StudyAnswer | list[StudyAnswer]:
    """A request gives a result, and a list gives a list: the JSON of `visada study`."""
    asked = body.root
    if isinstance(asked, StudyRequest):
        spend_studies(signed_in(request))
        return _answer(asked)
    spend_studies(signed_in(request), len(asked))
    return [_answer(each, index) for index, each in enumerate(asked)]


def _answer(asked: StudyRequest, *place: int) -> StudyAnswer:
    try:
        return answer(asked)
    except BadRequest as error:
        loc = ["body", *place, error.field]
        raise ValidationError([{"type": "value_error", "loc": loc, "msg": error.message}]) from None
