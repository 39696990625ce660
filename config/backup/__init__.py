"""The database, the uploads and the generated secret key as one ZIP file."""

from config.backup.archive import back_up, restore

__all__ = ["back_up", "restore"]
