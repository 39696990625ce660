"""Studies and designs, asked for one at a time or in a list."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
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
from channels.study.requests import BadRequest, StudyRequest
from channels.study.requests import answer as answer_study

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
    return _answer_all(request, body.root, answer_study)


@router.post("/designs", response=DesignAnswer | list[DesignAnswer], summary="Design a link")
def designs(request: HttpRequest, body: Body[Needs]) -> DesignAnswer | list[DesignAnswer]:
    """A need gives its designs, and a list gives a list: the JSON of `visada design`."""
    return _answer_all(request, body.root, answer_need)


def _answer_all(
    request: HttpRequest, asked: Request | list[Request], answer_one: Callable[[Request], Answer]
) -> Answer | list[Answer]:
    """Answer a request, or each of a list. Each costs one study of the caller's allowance."""
    if not isinstance(asked, list):
        spend_studies(signed_in(request))
        with _refusing_bad_request(place=["body"]):
            return answer_one(asked)

    spend_studies(signed_in(request), len(asked))
    answers = []
    for index, each in enumerate(asked):
        with _refusing_bad_request(place=["body", index]):
            answers.append(answer_one(each))
    return answers


@contextmanager
def _refusing_bad_request(place: list[str | int]) -> Iterator[None]:
    """Turn a `BadRequest` into the API's own refusal, which names the field at fault."""
    try:
        yield
    except BadRequest as error:
        fault = {"type": "value_error", "loc": [*place, error.field], "msg": error.message}
        raise ValidationError([fault]) from None
