"""Every name that the release offered still works. More may be added."""

import inspect
import sys
from importlib import import_module

from pydantic import TypeAdapter

from channels.rules.findings import Finding
from config.moved_modules import MOVED_MODULES
from tests.release.recorded import NAMES
from tests.release.recording import names


def broken_calls(then, now):
    """Why a call that suited the arguments `then` would not suit those `now`."""
    reasons = []
    if now["by_position"][: len(then["by_position"])] != then["by_position"]:
        reasons.append(f"takes {now['by_position']} by position, not {then['by_position']}")
    for name in set(then["by_keyword"]) - set(now["by_keyword"]):
        reasons.append(f"no longer takes {name}")
    for name in set(now["required"]) - set(then["required"]):
        reasons.append(f"now requires {name}")
    return reasons


def faults_of_name(name, then):
    path, _colon, dotted = name.partition(":")
    *classes, attribute = dotted.split(".")
    owner = import_module(path)
    if classes:
        owner = getattr(owner, classes[0], None)
    is_field = inspect.isclass(owner) and attribute in names.fields_of(owner)
    if not (is_field or hasattr(owner, attribute)):
        return ["is gone"]
    if not then:
        return []
    value = getattr(owner, attribute)
    if "value" in then:
        return [] if names.describe(value) == then else [f"was {then['value']!r}"]
    return broken_calls(then, names.arguments_of(value))


def test_every_module_path_imports_and_no_file_is_loaded_twice():
    for path in NAMES["modules"]:
        import_module(path)
    first_of_file = {}
    for path, module in list(sys.modules.items()):
        if path.split(".")[0] in names.PACKAGES:
            assert first_of_file.setdefault(module.__file__, module) is module, path


def test_a_moved_module_is_the_same_module():
    for old_path, new_path in MOVED_MODULES.items():
        assert import_module(old_path) is import_module(new_path), old_path


def test_public_functions_and_classes_keep_their_names_and_arguments():
    faults = []
    for name, then in NAMES["python_names"].items():
        faults += [f"{name} {fault}" for fault in faults_of_name(name, then)]
    assert faults == []


def test_commands_keep_their_arguments_and_flags():
    commands = names.commands()
    for name, then in NAMES["commands"].items():
        now = commands[name]
        assert set(then["flags"]) <= set(now["flags"]), name
        assert now["positional"] >= then["positional"], name
        assert now["required"] <= then["required"], name


def test_make_keeps_its_targets():
    assert set(NAMES["make_targets"]) <= set(names.make_targets())


def test_each_environment_variable_has_the_same_effect():
    assert names.environment_effects() == NAMES["environment_effects"]


def test_settings_keep_their_names():
    assert set(NAMES["setting_names"]) <= set(names.setting_names())


def test_tasks_keep_their_names_and_arguments():
    tasks = names.tasks()
    for name, then in NAMES["tasks"].items():
        assert broken_calls(then, tasks[name]) == [], name


def test_routes_keep_their_addresses_and_names():
    assert set(NAMES["routes"]) - set(names.routes()) == set()


def test_api_fields_keep_their_types_and_choices():
    fields = names.api_fields()
    assert NAMES["api_fields"].keys() - fields.keys() == set()
    for place, then in NAMES["api_fields"].items():
        assert set(then) - {"required"} <= set(fields[place]), place


def test_the_api_requires_nothing_new_of_a_released_request():
    released = NAMES["api_fields"]
    for place, now in names.api_fields().items():
        parent = place.rpartition(".")[0]
        if "required" in now and (place in released or parent in released):
            assert "required" in released.get(place, []), place


def test_tables_keep_their_columns_and_require_no_new_one():
    columns = names.columns()
    assert NAMES["columns"].keys() <= columns.keys()
    required_then = {name for name, column in NAMES["columns"].items() if column["required"]}
    required_now = {name for name, column in columns.items() if column["required"]}
    assert required_now <= required_then


def test_a_stored_finding_of_each_code_is_put_into_words():
    adapter = TypeAdapter(Finding)
    for code, figure_names in NAMES["findings"].items():
        figures = {name: "2026-12-14" if name.endswith("_on") else 1.5 for name in figure_names}
        stored = {"code": code, "clause": "4", "level": "error", "topic": "equipment", "key": code}
        finding = adapter.validate_python(stored | {"figures": figures})
        assert finding.message, code
        assert finding.way_out, code


def test_the_released_migrations_are_unchanged():
    migrations = names.migrations()
    for file, digest in NAMES["migrations"].items():
        assert migrations[file] == digest, f"{file} was rewritten: add a migration instead"
