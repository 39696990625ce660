from typing import Any

from pydantic import BaseModel

from channels.management.json_command import JsonCommand
from channels.study.requests import StudyRequest, answer


class Command(JsonCommand):
    help = "Study the channels of a hop: a JSON request gives a JSON result, a list gives a list."

    def answer(self, request: Any) -> BaseModel:
        return answer(StudyRequest.model_validate(request))
