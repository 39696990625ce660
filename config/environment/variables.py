"""Reads environment variables, and notes each one that is wrong."""

import difflib
import logging
import os
import re
import sys
from collections.abc import Callable, Mapping
from typing import TypeVar

from config.environment.language import gettext as _

Value = TypeVar("Value")

YES = {"true", "on", "ok", "y", "yes"}
NO = {"false", "off", "n", "no", "f", "none", "disabled", "não", "nao"}


class Wrong(Exception):
    """Says what a value should be. It never repeats the value, which may hold a password."""


class Variables:
    """An empty variable counts as unset. A wrong one gives its default, until `stop_if_wrong`."""

    def __init__(self, environ: Mapping[str, str] = os.environ) -> None:
        self.environ = environ
        self.known: set[str] = set()
        self.problems: list[str] = []
        self.warnings: list[str] = []  # of values that are allowed, but seldom meant

    def text(self, name: str) -> str:
        """The value as it is, or that of the variable which it names as `$OTHER`."""
        self.known.add(name)
        value = self.environ.get(name, "")
        if value.startswith("$"):
            return self.environ.get(value.lstrip("$"), value)
        return value

    def read(self, name: str, parse: Callable[[str], Value], default: Value) -> Value:
        value = self.text(name).strip()
        if not value:
            return default
        try:
            if value.startswith("$"):
                raise Wrong(_("It starts with $, but names no other variable."))
            return parse(value)
        except Wrong as wrong:
            self.refuse(name, str(wrong))
            return default

    def flag(self, name: str) -> bool:
        return self.read(name, _flag, False)

    def number(self, name: str, default: int, *, least: int = 0, most: int | None = None) -> int:
        def parse(value: str) -> int:
            try:
                number = int(value)
            except ValueError:
                number = least - 1
            if number < least:
                raise Wrong(_("Give a whole number, %(least)s or more.") % {"least": least})
            if most is not None and number > most:
                raise Wrong(_("It must be at most %(le)s.") % {"le": most})
            return number

        return self.read(name, parse, default)

    def refuse(self, name: str, reason: str) -> None:
        self.problems.append(_("%(name)s is wrong. %(reason)s") % {"name": name, "reason": reason})

    def doubt(self, name: str, reason: str) -> None:
        self.warnings.append(f"{name}: {reason}")

    def stop_if_wrong(self) -> None:
        """Exit with 1, naming every variable that is wrong."""
        if self.problems:
            sys.exit("\n".join(f"visada: {problem}" for problem in self.problems))

    def misspellings(self) -> list[str]:
        """A warning for each variable that is nearly one of those which were read."""
        warnings = []
        for name in sorted(self.environ.keys() - self.known):
            nearest = difflib.get_close_matches(name, self.known, n=1, cutoff=0.85)
            # Other programs have variables too, such as DATABASE_URL_RO beside DATABASE_URL.
            if nearest and (name.startswith("VISADA_") or nearest[0] not in self.environ):
                message = _("%(name)s is not a setting. Did you mean %(nearest)s?")
                warnings.append(message % {"name": name, "nearest": nearest[0]})
        return warnings


def _flag(value: str) -> bool:
    if re.fullmatch(r"[+-]?[0-9]+", value):
        return int(value) != 0
    if value.lower() not in YES | NO:
        raise Wrong(_("Give 1 for on, or 0 for off."))
    return value.lower() in YES


def log_level(value: str) -> str:
    if value.upper() not in logging.getLevelNamesMapping():
        raise Wrong(_("Give DEBUG, INFO, WARNING, ERROR or CRITICAL."))
    return value.upper()
