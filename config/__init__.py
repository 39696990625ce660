"""The installation: its settings, its processes, its database and its backups."""

import config.moved_modules  # noqa: F401
