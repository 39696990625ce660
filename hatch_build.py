"""Puts templates, static files and compiled translations inside the wheel's `config` package."""

import tempfile
from pathlib import Path
from typing import Any

import polib
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        self.compiled = tempfile.TemporaryDirectory()
        included = build_data["force_include"]
        for folder in ("templates", "static"):
            included[str(root / folder)] = f"config/{folder}"
        for source in root.glob("locale/*/LC_MESSAGES/*.po"):
            catalogue = Path(self.compiled.name, source.relative_to(root).with_suffix(".mo"))
            catalogue.parent.mkdir(parents=True, exist_ok=True)
            polib.pofile(source).save_as_mofile(catalogue)
        included[self.compiled.name] = "config"
