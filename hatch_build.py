"""Compiles the translations. A wheel gets them, with templates and static files, in `config`."""

import tempfile
from pathlib import Path
from typing import Any

import polib
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        if version == "editable":
            compile_translations(root, into=root)
            return
        self.compiled = tempfile.TemporaryDirectory()
        compile_translations(root, into=Path(self.compiled.name))
        included = build_data["force_include"]
        for folder in ("templates", "static"):
            included[str(root / folder)] = f"config/{folder}"
        included[self.compiled.name] = "config"


def compile_translations(root: Path, into: Path) -> None:
    for source in root.glob("locale/*/LC_MESSAGES/*.po"):
        catalogue = into / source.relative_to(root).with_suffix(".mo")
        catalogue.parent.mkdir(parents=True, exist_ok=True)
        polib.pofile(source).save_as_mofile(catalogue)
