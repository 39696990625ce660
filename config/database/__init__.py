"""Running PostgreSQL, and reaching it without Django."""
