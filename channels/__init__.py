"""Rule sets, the register, the interference study and the norm's rules."""

import config.moved_modules  # noqa: F401
