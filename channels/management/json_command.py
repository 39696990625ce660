"""What the commands that read JSON requests share."""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _
from pydantic import BaseModel, ValidationError

from channels.study.requests import BadRequest

MOST_BYTES = 10_000_000


class JsonCommand(BaseCommand):
    """A request gives a result, and a list gives a list. Every field at fault is named."""

    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="the request, or - for standard input")

    def answer(self, request: Any) -> BaseModel:
        raise NotImplementedError

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        document = _read(file)
        many = isinstance(document, list)
        results, faults = [], []
        for index, given in enumerate(document if many else [document]):
            place = [f"[{index}]"] if many else []
            try:
                results.append(self.answer(given).model_dump(mode="json"))
            except ValidationError as invalid:
                faults += [_fault([*place, *e["loc"]], _worded(e)) for e in invalid.errors()]
            except BadRequest as bad:
                faults.append(_fault([*place, bad.field], bad.message))
        if faults:
            raise CommandError("\n".join(faults))
        indent = 2 if self.stdout.isatty() else None
        self.stdout.write(
            json.dumps(results if many else results[0], allow_nan=False, indent=indent)
        )


def _read(file: str) -> Any:
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as source:
            data = source.read(MOST_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{file}: {error.strerror}") from error
    if len(data) > MOST_BYTES:
        too_large = _("The file is larger than %(mb)s MB.") % {"mb": MOST_BYTES // 10**6}
        raise CommandError(f"{file}: {too_large}")
    try:
        # Given bytes, the parser tells UTF-8 from UTF-16, with or without a byte-order mark.
        return json.loads(data, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = _("This is not JSON: see line %(line)s, column %(column)s.")
        place = {"line": error.lineno, "column": error.colno}
        raise CommandError(f"{file}: {message % place}") from error
    except (ValueError, RecursionError) as error:
        message = _("This is not JSON in UTF-8 or UTF-16.")
        raise CommandError(f"{file}: {message}") from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for name, times in Counter(name for name, _value in pairs).items():
        if times > 1:
            raise CommandError(_fault([name], _("This field is given twice.")))
    return dict(pairs)


def _fault(place: list[Any], message: str) -> str:
    field = ".".join(map(str, place)).encode("unicode_escape").decode()
    return f"{field}: {message}" if field else message


def _worded(error: Any) -> str:
    wording = {
        "missing": _("This field is required."),
        "extra_forbidden": _("There is no such field."),
        "model_type": _("Give a JSON object."),
        "float_type": _("Give a number, without quotes."),
        "finite_number": _("Give a finite number."),
        "int_type": _("Give a whole number, without quotes."),
        "bool_type": _("Give true or false."),
        "string_type": _("Give a text, in quotes."),
        "greater_than_equal": _("It must be at least %(ge)s."),
        "less_than_equal": _("It must be at most %(le)s."),
        "enum": _("It must be one of: %(expected)s."),
    }
    limits = {
        name: str(limit).replace(" or ", ", ").removesuffix(".0")
        for name, limit in error.get("ctx", {}).items()
    }
    return wording.get(error["type"], _("This value is not valid.")) % limits
