"""Filing and deciding: drafts, revisions, reservations, licences and their pages."""

import config.moved_modules  # noqa: F401
