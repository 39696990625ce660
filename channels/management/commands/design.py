from typing import Any

from pydantic import BaseModel

from channels.engineering.designs.requests import DesignRequest, answer
from channels.management.json_command import JsonCommand


class Command(JsonCommand):
    help = "Design a hop for a capacity: a JSON need gives JSON designs, a list gives a list."

    def answer(self, request: Any) -> BaseModel:
        return answer(DesignRequest.model_validate(request))
