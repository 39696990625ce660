from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from django.http import HttpRequest
from ninja import Body, Router
from ninja.errors import ValidationError
from pydantic import BaseModel, ConfigDict, Discriminator, Field, RootModel, Tag

from accounts.access import signed_in
from channels.engineering.designs.requests import DesignAnswer, DesignRequest
from channels.engineering.designs.requests import answer as answer_need
from channels.study.answers import StudyAnswer
from channels.study.rate_limit import spend_studies
from channels.study.requests import BadRequest, StudyRequest, answer

MOST_STUDIES = 20
MOST_NEEDS = 20
EXAMPLE: dict[str, Any] = {
    "system": "digital",
    "bandwidth_mhz": 40,
    "a": {"lat": -22.9, "lon": -47.0, "height_m": 40, "gain_dbi": 40.4, "power_dbm": 20},
    "b": {"lat": -22.8, "lon": -47.0, "height_m": 40, "gain_dbi": 40.4, "power_dbm": 20},
}
EXAMPLE_NEED: dict[str, Any] = {
    "capacity_mbps": 1000,
    "availability_percent": 99.99,
    "a": {"lat": -22.9, "lon": -47.0, "height_m": 40, "loss_db": 0.5, "max_diameter_m": 1.8},
    "b": {"lat": -22.8, "lon": -47.0, "height_m": 40, "loss_db": 0.5, "max_diameter_m": 1.8},
}

Request = TypeVar("Request", bound=BaseModel)
Answer = TypeVar("Answer")

router = Router(tags=["Studies"])


def _one_or_list(body: Any) -> str:
    return "list" if isinstance(body, list) else "one"


class Studies(RootModel[Any]):
    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    root: Annotated[
        Annotated[StudyRequest, Tag("one")]
        | Annotated[list[StudyRequest], Field(max_length=MOST_STUDIES), Tag("list")],
        Discriminator(_one_or_list),
    ]


class Needs(RootModel[Any]):
    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE_NEED]})

    root: Annotated[
        Annotated[DesignRequest, Tag("one")]
        | Annotated[list[DesignRequest], Field(max_length=MOST_NEEDS), Tag("list")],
        Discriminator(_one_or_list),
    ]


@router.post("/studies", response=StudyAnswer | list[StudyAnswer], summary="Find free channels")
def studies(request: HttpRequest, body: Body[Studies]) -> StudyAnswer | list[StudyAnswer]:
    """A request gives a result, and a list gives a list: the JSON of `visada study`."""
    return _answer_all(request, body.root, answer)


@router.post("/designs", response=DesignAnswer | list[DesignAnswer], summary="Design a link")
def designs(request: HttpRequest, body: Body[Needs]) -> DesignAnswer | list[DesignAnswer]:
    """A need gives its designs, and a list gives a list: the JSON of `visada design`."""
    return _answer_all(request, body.root, answer_need)


def _answer_all(
    request: HttpRequest, asked: Request | list[Request], answer_one: Callable[[Request], Answer]
) -> Answer | list[Answer]:
    if not isinstance(asked, list):
        spend_studies(signed_in(request))
        return _naming_the_field(answer_one, asked)
    spend_studies(signed_in(request), len(asked))
    return [_naming_the_field(answer_one, each, index) for index, each in enumerate(asked)]


def _naming_the_field(
    answer_one: Callable[[Request], Answer], asked: Request, *place: int
) -> Answer:
    try:
        return answer_one(asked)
    except BadRequest as error:
        loc = ["body", *place, error.field]
        raise ValidationError([{"type": "value_error", "loc": loc, "msg": error.message}]) from None
