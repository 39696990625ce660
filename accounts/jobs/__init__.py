"""Work too long for a request: a row first, a task second, and a page that follows it."""

from accounts.jobs.progress import progress_recorder

__all__ = ["progress_recorder"]
