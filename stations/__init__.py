"""Stations and links, the equipment catalogue, terrain, and reading people's files."""

import config.moved_modules  # noqa: F401
