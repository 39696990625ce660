"""The version of a study: while it is the same, the study would come out the same."""

import hashlib
from collections.abc import Sequence
from copy import copy
from importlib import metadata

from django.conf import settings
from django.utils import translation
from pydantic_core import to_json

from channels.design import LinkDesign
from channels.models import RuleSet
from channels.study.version import columns_of, version_near

_PACKAGES = ("radio", "stations", "channels", "projects")
_LIBRARIES = ("itur", "numba", "numpy", "pyproj", "rasterio", "scipy")


def _code_version() -> str:
    """A digest of the code and its data. The release number stays the same between commits."""
    digest = hashlib.sha256()
    for package in _PACKAGES:
        for path in sorted((settings.BASE_DIR / package).rglob("*")):
            if path.suffix in (".py", ".npz"):
                digest.update(path.read_bytes())
    for library in _LIBRARIES:
        digest.update(metadata.version(library).encode())
    return digest.hexdigest()


# Taken at start: later, the files may be those of an upgrade that this process does not run.
CODE_VERSION = _code_version()


def study_version(designs: Sequence[LinkDesign], rule_set: RuleSet, context: object = None) -> str:
    """A digest of the designs, of all that is near them, and of the code. Take it before studying.

    `context` is whatever else the study depends on, as values and rows.
    """
    as_frozen = copy(rule_set)
    as_frozen.frozen = True  # The act that rests on a study freezes it, which changes no figure.
    names_are_translated = any(design.uses_reference_equipment for design in designs)
    parts = [
        CODE_VERSION,
        version_near(designs, as_frozen),
        rule_set.plan,
        rule_set.deviations_khz,
        names_are_translated and translation.get_language(),
        designs,
        context,
    ]
    return hashlib.sha256(to_json(parts, fallback=columns_of)).hexdigest()
