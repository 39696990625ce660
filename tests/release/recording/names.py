"""Lists the names that a version of Visada offers, and records those of a release.

Run with the release's code, it writes `names.json` (see docs/releases.md). The tests call the same
functions on today's code, so this file imports nothing from `tests`.
"""

import dataclasses
import enum
import hashlib
import inspect
import json
import os
import re
import subprocess
import sys
import tempfile
from functools import cached_property
from importlib import import_module
from pathlib import Path

import django
from django.conf import settings
from django.core.management import get_commands, load_command_class
from django.db import models
from django.urls import URLResolver, get_resolver

PACKAGES = ("accounts", "channels", "config", "projects", "radio", "stations")

# The public functions and classes of these packages and modules keep their names and arguments.
STABLE_PACKAGES = "radio accounts.models channels.models projects.models stations.models"
STABLE_MODULES = """
    accounts.demo accounts.errors accounts.members accounts.operators accounts.tokens
    accounts.verification stations.choices
    channels.assessment channels.audit channels.choices channels.design channels.exports
    channels.imports.files channels.register channels.rule_sets channels.rules.declaration
    channels.study channels.study.requests
    projects.annulment projects.correspondence projects.decisions projects.design projects.dossier
    projects.drafts projects.licences projects.notices projects.requests projects.reservations
    projects.states projects.studies projects.submission
"""

# Each variable, a value that is not its default, and the setting in which that value shows.
# The settings are only read: nothing connects to these addresses.
ENVIRONMENT = [
    ("CELERY_BROKER_URL", "redis://127.0.0.1:6390/1", "CELERY_BROKER_URL"),
    ("DATABASE_URL", "postgres://ana:senha@127.0.0.1:5440/enlaces", "DATABASES.default.NAME"),
    ("DEFAULT_FROM_EMAIL", "Visada <avisos@visada.example>", "DEFAULT_FROM_EMAIL"),
    ("EMAIL_URL", "smtp+tls://ana:senha@127.0.0.1:2587", "EMAIL_PORT"),
    ("SECRET_KEY", "a fictional key", "SECRET_KEY"),
    ("VISADA_DEBUG", "1", "DEBUG"),
    ("VISADA_HOME", "a-home", "VISADA_HOME"),
    ("VISADA_LOG_LEVEL", "INFO", "LOGGING.root.level"),
    ("VISADA_PROXY_COUNT", "2", "ALLAUTH_TRUSTED_PROXY_COUNT"),
    ("VISADA_REQUIRE_STAFF_TOTP", "1", "VISADA_REQUIRE_STAFF_TOTP"),
    ("VISADA_SITE_URL", "https://visada.example", "VISADA_SITE_URL"),
    (
        "VISADA_STORAGE",
        '{"BACKEND": "django.core.files.storage.InMemoryStorage"}',
        "STORAGES.default.BACKEND",
    ),
    ("VISADA_STUDIES_A_MINUTE", "7", "VISADA_STUDIES_A_MINUTE"),
    ("VISADA_TERRAIN_DIR", "some-tiles", "VISADA_TERRAIN_DIR"),
    ("VISADA_TILE_CREDIT", "Mapas Fictícios", "VISADA_TILE_CREDIT"),
    ("VISADA_TILE_URL", "https://tiles.example/{z}/{x}/{y}.png", "VISADA_TILE_URL"),
]
PRINT_SETTINGS = """
import json
from config import settings
values = {name: value for name, value in vars(settings).items() if name.isupper()}
print(json.dumps(values, default=str))
"""


def checkout():
    """The folder of the code that is running."""
    return Path(import_module("config").__file__).parents[1]


# Python


def modules():
    found = []
    for package in PACKAGES:
        for file in sorted((checkout() / package).rglob("*.py")):
            path = file.relative_to(checkout()).with_suffix("")
            found.append(".".join(path.parts).removesuffix(".__init__"))
    return found


def python_names():
    """The description of each stable name, by `module:name` or `module:Class.member`."""
    found = {}
    for path in modules():
        if not _is_stable(path):
            continue
        module = import_module(path)
        for name, value in vars(module).items():
            if not _is_offered_by(module, name, value):
                continue
            found[f"{path}:{name}"] = describe(value)
            if inspect.isclass(value) and value.__module__ == path:
                for member in _members(value):
                    found[f"{path}:{name}.{member}"] = describe(getattr(value, member, None))
    return found


def describe(value):
    """The arguments of a function or class, or the value of an enum's member."""
    if isinstance(value, enum.Enum):
        return {"value": value.value}
    is_function = inspect.isfunction(value) or inspect.ismethod(value)
    is_wrapped = callable(value) and hasattr(value, "__wrapped__")
    if is_function or is_wrapped or _has_own_constructor(value):
        return arguments_of(value)
    return {}


def arguments_of(function):
    arguments = {"by_position": [], "by_keyword": [], "required": []}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        if parameter.kind != parameter.KEYWORD_ONLY:
            arguments["by_position"].append(name)
        if parameter.kind != parameter.POSITIONAL_ONLY:
            arguments["by_keyword"].append(name)
        if parameter.default is parameter.empty:
            arguments["required"].append(name)
    return arguments


def fields_of(cls):
    """The fields of a dataclass, a named tuple, a Pydantic model or a Django model."""
    if dataclasses.is_dataclass(cls):
        return [field.name for field in dataclasses.fields(cls)]
    if issubclass(cls, models.Model):
        return [field.name for field in cls._meta.fields]
    return list(getattr(cls, "model_fields", None) or getattr(cls, "_fields", ()))


def _is_stable(path):
    for package in STABLE_PACKAGES.split():
        if path == package or path.startswith(f"{package}."):
            return True
    return path in STABLE_MODULES.split()


def _is_offered_by(module, name, value):
    if name.startswith("_") or not callable(value):
        return False
    is_defined_here = getattr(value, "__module__", None) == module.__name__
    return is_defined_here or name in getattr(module, "__all__", ())


def _is_ours(value):
    return value.__module__.split(".")[0] in PACKAGES


def _has_own_constructor(value):
    if not inspect.isclass(value) or issubclass(value, enum.Enum):
        return False
    if issubclass(value, models.Model | models.QuerySet | models.Manager):
        return False
    return bool(fields_of(value)) or inspect.isfunction(value.__init__)


def _members(cls):
    names = set(fields_of(cls)) | set(getattr(cls, "__members__", ()))
    for base in filter(_is_ours, cls.__mro__):
        for name, value in vars(base).items():
            is_method = inspect.isfunction(value) or isinstance(value, classmethod | staticmethod)
            if is_method or isinstance(value, property | cached_property):
                names.add(name)
    return sorted(name for name in names if not name.startswith("_"))


# Commands, settings and tasks


def commands():
    found = {}
    for name, app in get_commands().items():
        if app not in PACKAGES:
            continue
        actions = load_command_class(app, name).create_parser("visada", name)._actions
        flags = []
        for action in actions:
            flags += action.option_strings
        found[name] = {
            "flags": sorted(flags),
            "positional": sum(not action.option_strings for action in actions),
            "required": sum(action.required for action in actions),
        }
    return found


def make_targets():
    return re.findall(r"^([a-z-]+):(?!=)", (checkout() / "Makefile").read_text(), re.MULTILINE)


def environment_effects():
    """The setting that each environment variable gives, read in a process of its own."""
    variables = {name: value for name, value, _setting in ENVIRONMENT}
    with tempfile.TemporaryDirectory() as folder:
        printed = subprocess.check_output(
            [sys.executable, "-c", PRINT_SETTINGS],
            cwd=folder,
            env=os.environ | variables | {"PYTHONPATH": str(checkout())},
            text=True,
        )
        all_settings = json.loads(printed.replace(f"{Path(folder).resolve()}/", ""))
    effects = {}
    for name, _value, setting in ENVIRONMENT:
        effect = all_settings
        for key in setting.split("."):
            effect = effect[key]
        effects[name] = effect
    return effects


def setting_names():
    return [name for name in dir(settings) if name.startswith("VISADA_")]


def tasks():
    app = import_module("config.celery").app
    app.loader.import_default_modules()
    found = {}
    for name, task in sorted(app.tasks.items()):
        if not name.startswith("celery."):
            found[name] = arguments_of(task.run)
    return found


# Routes and the API


def routes(resolver=None, prefix="", namespace=""):
    """Each route, followed by its name if it has one."""
    found = []
    for entry in (resolver or get_resolver()).url_patterns:
        route = prefix + str(entry.pattern).removeprefix("^")
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            found += routes(entry, route, inner)
            continue
        # The admin's page of an app lists every app in its route.
        route = re.sub(r"\(\?P<app_label>.*?\)", "<app_label>", route)
        found.append(f"/{route} {namespace}{entry.name}" if entry.name else f"/{route}")
    return found


def api_fields():
    """What the OpenAPI document says of each field: its types, its choices, whether it is required.

    A field goes by its place in a request or a response, as a client knows no schema's name.
    """
    document = import_module("projects.api.root").api.get_openapi_schema()
    document = json.loads(json.dumps(document, default=str))
    facts = {}

    def walk(place, schema):
        known = facts.setdefault(place, set())
        if "$ref" in schema:
            walk(place, document["components"]["schemas"][schema["$ref"].split("/")[-1]])
        if "type" in schema:
            known.add(schema["type"])
        for choice in schema.get("enum", []):
            known.add(f"={choice}")
        for alternative in schema.get("anyOf", []) + schema.get("oneOf", []):
            walk(place, alternative)
        if "items" in schema:
            walk(f"{place}[]", schema["items"])
        for name, field in schema.get("properties", {}).items():
            walk(f"{place}.{name}", field)
            if name in schema.get("required", []) and " request" in place:
                facts[f"{place}.{name}"].add("required")

    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            call = f"{method.upper()} {path}"
            facts[f"{call} request"] = {"required"} if operation.get("security") else set()
            for parameter in operation.get("parameters", []):
                place = f"{call} request.{parameter['name']}"
                walk(place, parameter["schema"])
                if parameter.get("required"):
                    facts[place].add("required")
            bodies = {"request.body": operation.get("requestBody", {})} | operation["responses"]
            for name, body in bodies.items():
                for content in body.get("content", {}).values():
                    walk(f"{call} {name}", content["schema"])
    return {place: sorted(known) for place, known in facts.items()}


# Files and findings


def columns():
    """For each table that is read, whether each of its columns is required."""
    layouts = {"links": import_module("channels.link_table").LINK_TABLE}
    for model, layout in import_module("stations.catalogue_tables").LAYOUTS.items():
        layouts[model._meta.model_name] = layout
    found = {}
    for table, layout in layouts.items():
        for key, column in layout.by_key.items():
            found[f"{table}.{key}"] = {"required": column.required}
    return found


def findings():
    """The figures that a stored finding of each code holds for its wording."""
    found = {}
    for code, texts in import_module("channels.wording").WORDING.items():
        figures = re.findall(r"%\((\w+)\)", " ".join(map(str, texts)))
        found[code.value] = sorted(set(figures))
    return found


def migrations():
    found = {}
    for file in sorted(checkout().glob("*/migrations/0*.py")):
        found[str(file.relative_to(checkout()))] = hashlib.sha256(file.read_bytes()).hexdigest()
    return found


# Recording

SECTIONS = (
    modules,
    python_names,
    commands,
    make_targets,
    environment_effects,
    setting_names,
    tasks,
    routes,
    api_fields,
    columns,
    findings,
    migrations,
)


def one_entry_a_line(section):
    """JSON in which a search finds a name and all that is said of it."""
    if isinstance(section, list):
        return json.dumps(section, indent=1)
    lines = [f" {json.dumps(name)}: {json.dumps(value)}" for name, value in section.items()]
    return "{\n" + ",\n".join(lines) + "\n}"


def record(folder):
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(VISADA_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        parts = [f'"{section.__name__}": {one_entry_a_line(section())}' for section in SECTIONS]
    (folder / "names.json").write_text("{\n" + ",\n".join(parts) + "\n}\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
