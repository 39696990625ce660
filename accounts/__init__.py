"""Users, operators, who may act for whom, and the mail."""

import config.moved_modules  # noqa: F401
